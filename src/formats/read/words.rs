//! The words of a text file of any length, in UTF-8 or UTF-16, with any line ends.

use std::io::{BufRead, BufReader, Bytes, Read};

use super::{Outcome, fault};

/// No number or name is longer. The lowest double, written out in full with decimals, is over 300 characters.
const MAX_LETTERS: usize = 400;

/// Reads a word at a time.
pub struct Words<R> {
    bytes: Bytes<BufReader<R>>,
    /// For UTF-16, whether the high byte comes first.
    wide: Option<bool>,
    word: String,
    last: u16,
    /// The line that the next character is on, and the one that the last word was on.
    lines: [u64; 2],
}

impl<R: Read> Words<R> {
    pub fn new(source: R) -> Outcome<Self> {
        let mut reader = BufReader::new(source);
        let (mark, wide) = match reader.fill_buf()? {
            [0xef, 0xbb, 0xbf, ..] => (3, None),
            [0xff, 0xfe, ..] => (2, Some(false)),
            [0xfe, 0xff, ..] => (2, Some(true)),
            [1..128, 0, ..] => (0, Some(false)),
            [0, 1..128, ..] => (0, Some(true)),
            _ => (0, None),
        };
        reader.consume(mark);
        Ok(Self { bytes: reader.bytes(), wide, word: String::new(), last: 0, lines: [1; 2] })
    }

    fn unit(&mut self) -> Outcome<Option<u16>> {
        let Some(first) = self.bytes.next().transpose()? else { return Ok(None) };
        let Some(big) = self.wide else { return Ok(Some(first.into())) };
        let pair = self.bytes.next().transpose()?.map(|second| [first, second]);
        Ok(pair.map(if big { u16::from_be_bytes } else { u16::from_le_bytes }))
    }

    /// The line of the last word, counted from 1.
    pub fn line(&self) -> u64 {
        self.lines[1]
    }

    /// The last word. It is empty at the end of the file.
    pub fn word(&self) -> &str {
        &self.word
    }

    /// Moves to the next word, in which anything but printable ASCII becomes `?`.
    pub fn advance(&mut self) -> Outcome<()> {
        self.word.clear();
        while let Some(unit) = self.unit()? {
            self.lines[0] += u64::from(unit == 13 || (unit == 10 && self.last != 13));
            self.last = unit;
            match unit {
                // DOS ends a text with 26.
                9..=13 | 26 | 32 if self.word.is_empty() => continue,
                9..=13 | 26 | 32 => break,
                33..127 => self.word.push(char::from(unit as u8)),
                _ => self.word.push('?'),
            }
            self.lines[1] = self.lines[0];
            if self.word.len() > MAX_LETTERS {
                fault!("line {} has over {MAX_LETTERS} characters with no space between them", self.line());
            }
        }
        Ok(())
    }
}
