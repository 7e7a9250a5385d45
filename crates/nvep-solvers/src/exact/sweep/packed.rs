//! A set in few bytes. Millions wait to be split, and most of their runs and gaps are short.

use crate::exact::chunks::Runs;

const MORE: u8 = 0x80;

/// Appends the lengths of the gaps and runs in turn, seven bits to a byte.
pub(super) fn pack(runs: &Runs, bytes: &mut Vec<u8>) {
    let mut reached = 0;
    for &(start, end) in runs {
        for mut length in [start - reached, end - start] {
            while length >= u32::from(MORE) {
                bytes.push(length as u8 | MORE);
                length >>= 7;
            }
            bytes.push(length as u8);
        }
        reached = end;
    }
}

pub(super) fn unpack(bytes: &[u8], runs: &mut Vec<(u32, u32)>) {
    let lengths = bytes.split_inclusive(|&byte| byte < MORE).map(|digits| {
        digits.iter().rfold(0, |length, &digit| length << 7 | u32::from(digit & !MORE))
    });
    let mut borders = lengths.scan(0, |reached, length| {
        *reached += length;
        Some(*reached)
    });
    runs.clear();
    runs.extend(std::iter::from_fn(|| borders.next().zip(borders.next())));
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_set_comes_back_whatever_its_lengths() {
        let runs = [(0, 127), (255, 256), (16_640, 33_023), (40_000, u32::MAX)];
        let (mut bytes, mut back) = (Vec::new(), vec![(1, 2)]);
        super::pack(&runs, &mut bytes);
        super::unpack(&bytes, &mut back);
        assert_eq!((bytes.len(), &back[..]), (17, &runs[..]));
    }
}
