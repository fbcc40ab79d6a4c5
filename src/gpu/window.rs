//! What `#window` declares: the values of a field around the cell that is being run.
//!
//! An invocation that walks down a column keeps them from one cell to the next, and so loads one row for each cell.

pub struct Window {
    /// Any function from a cell to a word.
    name: String,
    /// How far it reaches east and west, and north and south.
    reach: [i32; 2],
}

impl Window {
    pub fn new(name: &str, reach: [i32; 2]) -> Self {
        Self { name: name.to_owned(), reach }
    }

    fn sides(&self) -> [i32; 2] {
        self.reach.map(|cells| 2 * cells + 1)
    }

    /// Declares `NAME_near(cell, way)`, which loads each value afresh unless they are `kept`.
    pub fn declaration(&self, kept: bool) -> String {
        let (Self { name, reach: [east, south] }, [columns, rows]) = (self, self.sides());
        let near = format!("fn {name}_near(cell: vec2i, way: vec2i) -> i32");
        match kept {
            false => format!("{near} {{ return {name}(cell + way); }}"),
            true => format!(
                "var<private> {name}_window: array<i32, {}>; \
                 {near} {{ return {name}_window[(way.y + {south}) * {columns} + way.x + {east}]; }}",
                columns * rows
            ),
        }
    }

    /// Statements that fill `row` with what lies `south` of `cell`.
    fn load(&self, row: i32, south: i32) -> String {
        let (Self { name, reach: [east, _] }, [columns, _]) = (self, self.sides());
        let load = |x| format!("{name}_window[{}] = {name}(cell + vec2i({}, {south}));", row * columns + x, x - east);
        (0..columns).map(load).collect()
    }

    /// Statements that leave all but the first row as they would be for the cell north of `cell`.
    fn open(&self) -> String {
        (1..self.sides()[1]).map(|row| self.load(row, row - 1 - self.reach[1])).collect()
    }

    /// Statements that move it south, onto `cell`.
    fn slide(&self) -> String {
        let (name, [columns, rows]) = (&self.name, self.sides());
        let kept =
            (0..columns * (rows - 1)).map(|at| format!("{name}_window[{at}] = {name}_window[{}];", at + columns));
        kept.chain([self.load(rows - 1, self.reach[1])]).collect()
    }
}

/// The functions that an entry point calls: `open_windows` with its first cell, and `slide_windows` with each.
pub fn movers(kept: &[Window]) -> String {
    let [open, slide] = [Window::open, Window::slide].map(|part| kept.iter().map(part).collect::<String>());
    format!("fn open_windows(cell: vec2i) {{ {open} }} fn slide_windows(cell: vec2i) {{ {slide} }}")
}
