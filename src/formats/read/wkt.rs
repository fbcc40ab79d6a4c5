//! The well-known text of a coordinate system, versions 1 and 2, as a tree.

/// No real description nests deeper.
const MAX_DEPTH: u32 = 16;

/// `NAME["value", 1.0, CHILD[...]]`.
#[derive(Default)]
pub struct Node<'a> {
    name: &'a str,
    values: Vec<&'a str>,
    children: Vec<Node<'a>>,
    /// All of it, as it was written.
    pub text: &'a str,
}

impl<'a> Node<'a> {
    /// A node with no name, whose children are what `text` lists. A bracket that is never closed ends with the text.
    pub fn parse(mut text: &'a str) -> Self {
        Self::contents(&mut text, 0)
    }

    fn contents(rest: &mut &'a str, depth: u32) -> Self {
        let mut node = Self::default();
        loop {
            *rest = rest.trim_start_matches([' ', ',']);
            let start = *rest;
            if let Some(quoted) = start.strip_prefix('"') {
                let value;
                (value, *rest) = quoted.split_once('"').unwrap_or((quoted, ""));
                node.values.push(value);
                continue;
            }
            let (word, after) = start.split_at(start.find([',', '[', ']', '(', ')']).unwrap_or(start.len()));
            *rest = after.get(1..).unwrap_or_default();
            if after.starts_with(['[', '(']) && depth < MAX_DEPTH {
                let child = Self::contents(rest, depth + 1);
                node.children.push(Self { name: word.trim(), text: &start[..start.len() - rest.len()], ..child });
                continue;
            }
            node.values.push(word.trim());
            if !after.starts_with(',') {
                return node;
            }
        }
    }

    fn is(&self, names: &[&str]) -> bool {
        names.iter().any(|name| name.eq_ignore_ascii_case(self.name))
    }

    fn child(&self, names: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| child.is(names))
    }

    /// The first node within this one that has one of `names`.
    pub fn find(&self, names: &[&str]) -> Option<&Self> {
        self.children.iter().find_map(|child| if child.is(names) { Some(child) } else { child.find(names) })
    }

    /// The number after its title: the length of a unit, or the radius of an ellipsoid.
    pub fn number(&self) -> Option<f64> {
        self.values.get(1)?.parse().ok()
    }

    /// The metres in the unit of this system.
    pub fn unit_m(&self) -> Option<f64> {
        const UNIT: &[&str] = &["UNIT", "LENGTHUNIT"];
        self.child(UNIT).or_else(|| self.child(&["AXIS"])?.child(UNIT))?.number()
    }

    /// The EPSG code of this system.
    pub fn code(&self) -> Option<u16> {
        match self.child(&["AUTHORITY", "ID"])?.values[..] {
            ["EPSG", code, ..] => code.parse().ok(),
            _ => None,
        }
    }
}
