//! Bytes to text, whatever Windows saved.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::quoted;
use crate::{Error, Result};

/// Text whose lines all end in `\n`.
#[derive(Debug)]
pub struct Decoded<'a> {
    /// The text.
    pub text: Cow<'a, str>,
    /// Set if the encoding had to be guessed.
    pub note: Option<String>,
}

/// Decodes `bytes` as the encoding `label`, or else as they are marked or appear to be.
pub fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Decoded<'a>> {
    let chosen = label.map(encoding_named).transpose()?;
    // A byte-order mark is certain, so it outranks the label.
    let (encoding, mark_length) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (chosen.unwrap_or_else(|| guess(bytes)), 0));
    let bytes = &bytes[mark_length..];
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else {
        let cause =
            format!("the text is not valid {}; name its encoding with --encoding", encoding.name());
        return Err(Error::input(cause).at_line(first_bad_line(encoding, bytes)));
    };
    if text.contains('\0') {
        return Err(Error::input("the file holds NUL bytes, so it is not text; save it as UTF-8"));
    }
    let note = (chosen.is_none() && (encoding == GBK || encoding == WINDOWS_1252))
        .then(|| format!("not UTF-8, so read as {}; --encoding overrides that", encoding.name()));
    Ok(Decoded { text: unify_line_ends(text), note })
}

fn encoding_named(label: &str) -> Result<&'static Encoding> {
    let squeezed = label.to_lowercase().replace(['-', '_'], "");
    let label = match squeezed.as_str() {
        "cp936" => "gbk",
        "latin1" => "latin1",
        "utf16" => "utf-16",
        "utf8sig" => "utf-8",
        _ => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::input(format!(
            "unknown encoding {}; try utf-8, utf-16, gbk or windows-1252",
            quoted(label)
        ))
    })
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(4096)];
    let zeros =
        |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) > head.len() / 8 {
        if odd > even { UTF_16LE } else { UTF_16BE }
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else if looks_chinese(bytes) {
        GBK
    } else {
        WINDOWS_1252
    }
}

/// Chinese comes as pairs of high bytes; accented letters come singly or inside Latin words.
fn looks_chinese(bytes: &[u8]) -> bool {
    let (mut votes, mut start) = (0i64, 0usize);
    for run in bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
        let is_letter = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_alphabetic);
        if !run[0].is_ascii() {
            let inside_word = is_letter(start.wrapping_sub(1)) && is_letter(start + run.len());
            votes += if run.len() > 2 || (run.len() == 2 && !inside_word) { 1 } else { -1 };
        }
        start += run.len();
    }
    votes > 0 && GBK.decode_without_bom_handling_and_without_replacement(bytes).is_some()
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
    if text.contains(['\r', '\u{1a}']) {
        let text = text.trim_end_matches('\u{1a}');
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}
