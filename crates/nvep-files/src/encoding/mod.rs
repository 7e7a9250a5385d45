//! Decodes text in UTF-8, UTF-16 or a Windows code page, and unifies its line ends.

mod code_page;

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use nvep_problem::wording::ENCODING;
use nvep_problem::{Error, Result};

use crate::container::{Container, UNKNOWN_BINARY, WORKBOOK_FOR_TEXT};

/// Text whose lines all end in `\n`.
#[derive(Debug)]
pub struct Decoded<'a> {
    /// The text.
    pub text: Cow<'a, str>,
    /// Set if the encoding had to be guessed.
    pub note: Option<String>,
}

/// Decodes `bytes` as the encoding `label`, or detects the encoding if there is no label.
pub fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Decoded<'a>> {
    match Container::of(bytes) {
        Container::Text => {}
        Container::Workbook(_) => return Err(WORKBOOK_FOR_TEXT.refusal()),
        Container::Foreign(format) => return Err(format.refusal()),
    }
    let chosen = label.map(code_page::named).transpose()?;
    // A byte-order mark is certain, so it overrides the label.
    let (encoding, mark_length) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (chosen.unwrap_or_else(|| guess(bytes)), 0));
    let bytes = &bytes[mark_length..];
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let is_binary = match &text {
        Some(text) => text.contains('\0'),
        None => chosen.is_none() && mark_length == 0 && bytes.contains(&0),
    };
    if is_binary {
        if chosen.is_some() && decode(bytes, None).is_ok() {
            return Err(Error::input(format!(
                "the file is in UTF-16; remove the option {ENCODING}"
            )));
        }
        return Err(text
            .and_then(|text| stray_zero(&text))
            .unwrap_or_else(|| UNKNOWN_BINARY.refusal()));
    }
    let Some(text) = text else {
        let cause = format!(
            "the text is not valid {}; give the correct encoding with {ENCODING}",
            encoding.name()
        );
        return Err(Error::input(cause).at_line(first_bad_line(encoding, bytes)));
    };
    let note = (chosen.is_none() && !is_unicode(encoding)).then(|| {
        format!(
            "the file is not in UTF-8, so it was read as {}; if that is wrong, use {ENCODING}",
            encoding.name()
        )
    });
    Ok(Decoded { text: unify_line_ends(text), note })
}

/// The error for a text with a single U+0000, which is a typing error and not a binary format.
fn stray_zero(text: &str) -> Option<Error> {
    let (before, _) = text.split_once('\0').filter(|(_, after)| !after.contains('\0'))?;
    let cause = "this line has an invisible control character (U+0000); type the line again";
    Some(Error::input(cause).at_line(before.matches('\n').count() + 1))
}

fn is_unicode(encoding: &'static Encoding) -> bool {
    [UTF_8, UTF_16LE, UTF_16BE].contains(&encoding)
}

/// In UTF-16 every other byte of a table's text is zero.
fn detect_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros =
        |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    (even.max(odd) > head.len() / 8).then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    detect_utf_16(bytes).unwrap_or_else(|| {
        if std::str::from_utf8(bytes).is_ok() { UTF_8 } else { code_page::guess(bytes) }
    })
}

fn first_bad_line(encoding: &'static Encoding, mut bytes: &[u8]) -> usize {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut line, mut buffer) = (1, [0; 4096]);
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(bytes, &mut buffer, true);
        line += buffer[..written].iter().filter(|&&byte| byte == b'\n').count();
        bytes = &bytes[read..];
        if result != DecoderResult::OutputFull {
            return line;
        }
    }
}

fn unify_line_ends(text: Cow<'_, str>) -> Cow<'_, str> {
    // DOS programs end a file with Ctrl-Z.
    if text.contains('\r') || text.contains('\u{1a}') {
        let text = text.trim_end_matches('\u{1a}');
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}
