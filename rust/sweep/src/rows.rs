//! The rows of `metricdim batch`, byte for byte as its Python side writes those of other graphs.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::small::members;
use crate::solver::Solved;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    JsonLines,
    Csv,
}

pub struct Rows {
    pub format: Format,
    pub first_index: u64,
    /// Only graphs of these dimensions get a row.
    pub sizes: RangeInclusive<u32>,
    /// For each variant, what follows the landmarks in every row.
    pub endings: Vec<String>,
    pub timed: bool,
}

/// What one row says.
pub struct Entry<'a> {
    /// How many graphs this one comes after the first.
    pub place: usize,
    pub name: &'a [u8],
    /// The place of its variant in `Rows::endings`.
    pub variant: usize,
    pub solved: Solved,
    pub time: Option<Duration>,
    /// The last fields, already in the format of the rows.
    pub carried: &'a [u8],
}

impl Rows {
    pub fn write(&self, entry: &Entry, out: &mut Vec<u8>) {
        let Entry { name, solved, .. } = entry;
        let size = solved.landmarks.count_ones();
        if !self.sizes.contains(&size) {
            return;
        }
        let (index, mut row) = (self.first_index + entry.place as u64, Row(out));
        let (row, [before_bases, before_seconds, end]) = match self.format {
            Format::JsonLines => {
                (row.json(index, name, solved, size), [r#", "bases": "#, r#", "seconds": "#, "}\n"])
            }
            Format::Csv => (row.csv(index, name, solved, size), [",", ",", "\n"]),
        };
        row.text(&self.endings[entry.variant]);
        if let Some(bases) = solved.bases {
            row.text(before_bases).number(bases);
        }
        if let Some(time) = entry.time {
            row.text(before_seconds).seconds(time);
        }
        row.0.extend_from_slice(entry.carried);
        row.text(end);
    }
}

struct Row<'a>(&'a mut Vec<u8>);

impl Row<'_> {
    fn json(&mut self, index: u64, line: &[u8], solved: &Solved, size: u32) -> &mut Self {
        self.text(r#"{"index": "#).number(index).text(r#", "name": ""#);
        for &byte in line {
            // No other character of graph6 means anything in JSON.
            self.0.extend((byte == b'\\').then_some(byte));
            self.0.push(byte);
        }
        self.text(r#"", "vertices": "#).number(solved.vertices);
        self.text(r#", "edges": "#).number(solved.edges);
        self.text(r#", "size": "#).number(size).text(r#", "cost": "#).number(size);
        self.text(r#", "lower_bound": "#).number(size);
        self.text(r#", "optimal": true, "status": "optimal", "landmarks": ["#);
        self.list(solved.landmarks).text("]")
    }

    fn csv(&mut self, index: u64, line: &[u8], solved: &Solved, size: u32) -> &mut Self {
        // A spreadsheet would run the graph of one vertex as a formula.
        self.number(index).text(if line.starts_with(b"@") { ",'" } else { "," });
        self.0.extend_from_slice(line);
        for number in [solved.vertices, solved.edges, size, size, size] {
            self.text(",").number(number);
        }
        let quote = if size > 1 { "\"" } else { "" };
        self.text(",true,optimal,").text(quote).list(solved.landmarks).text(quote)
    }

    /// With seven decimals, since a small graph takes less than a microsecond.
    fn seconds(&mut self, time: Duration) -> &mut Self {
        let mut digits = itoa::Buffer::new();
        let padded = digits.format(1_000_000_000 + time.subsec_nanos());
        self.number(time.as_secs()).text(".").text(&padded[1..8])
    }

    fn list(&mut self, set: u64) -> &mut Self {
        for (i, v) in members(set).enumerate() {
            self.text(if i == 0 { "" } else { ", " }).number(v);
        }
        self
    }

    fn number(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.text(itoa::Buffer::new().format(number))
    }

    #[inline]
    fn text(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }
}
