//! Finds planets by name, in any case of any script. SQLite's own `lower` knows only ASCII.

use std::cmp::Reverse;

use super::{COLUMNS, Galaxy, Planet, file};
use crate::error::Result;

/// The matches that one search returns.
const PAGE: usize = 50;

impl Galaxy {
    /// A page of the planets whose names hold `text`, after `skip` of them. The best match and the newest come first.
    pub fn search(&self, text: &str, skip: u32) -> Result<Vec<Planet>> {
        if text.is_empty() {
            let sql = format!("SELECT {COLUMNS} FROM planets ORDER BY id DESC LIMIT {PAGE} OFFSET ?");
            return self.select(&sql, [skip], Planet::read);
        }
        let ids = self.matches(&folded(text)).map_err(file::explain(&self.path))?;
        ids.into_iter().skip(skip as usize).take(PAGE).filter_map(|id| self.planet(id).transpose()).collect()
    }

    /// A match is better the earlier it starts, and then the shorter the name is.
    fn matches(&self, wanted: &str) -> rusqlite::Result<Vec<i64>> {
        let mut statement = self.database.prepare("SELECT id, name FROM planets")?;
        let (mut rows, mut ranks) = (statement.query([])?, Vec::new());
        while let Some(row) = rows.next()? {
            let name = folded(row.get_ref(1)?.as_str()?);
            if let Some(start) = name.find(wanted) {
                ranks.push((name[..start].chars().count(), name.chars().count(), Reverse(row.get(0)?)));
            }
        }
        ranks.sort_unstable();
        Ok(ranks.into_iter().map(|(.., Reverse(id))| id).collect())
    }
}

/// Without case. By way of capitals, so that "ß" meets "ss" and a final "ς" meets "σ".
fn folded(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let letters = text.chars().flat_map(char::to_lowercase).flat_map(char::to_uppercase).flat_map(char::to_lowercase);
    // Turkish "İ" leaves its dot behind as a mark of its own.
    letters.collect::<String>().replace("i\u{307}", "i")
}
