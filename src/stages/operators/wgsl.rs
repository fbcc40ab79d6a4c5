//! The user's own shader.

use std::sync::Arc;

use crate::error::Result;
use crate::params::schema::{Table, Values, table};
use crate::params::settings::{Code, FileName, Numbers};
use crate::pipeline::{Access, Stage, StageContext};
use crate::stages::fields::HEIGHT;
use crate::stages::map_reader::OpenMap;
use crate::units::{MAX_HEIGHT_M, Spacing, q12};
use crate::user_shader::{Purpose, UserShader};

table! {
    /// Your own shader, in WGSL with integers only. Its `fn new_height() -> i32` gives the height of one cell.
    wgsl: Wgsl {
        /// The file that holds it.
        file: Option<FileName> = None, ..;
        /// Its text, in place of that.
        text: Option<Code> = None, ..;
        /// How many cells away it reads. A read from further is brought back to this.
        reach: u32 = 0, 0..=64;
        /// Numbers that it reads as `params.NAME`, in 4096ths.
        params: Option<Numbers> = None, -500_000.0..=500_000.0;
    }
}

#[derive(Debug)]
struct Compiled {
    shader: UserShader,
    reach: u32,
}

impl Wgsl {
    /// Checks the text, which must have been read in.
    pub fn shader(self, purpose: &Purpose) -> Result<UserShader> {
        let (name, text) = (self.file.map_or("`text`".into(), |file| file.0), self.text.map(|text| text.0));
        UserShader::new(purpose, &name, &text.unwrap_or_default(), &self.params.map_or(Vec::new(), |params| params.0))
    }
}

pub fn build(values: &Values, _: OpenMap) -> Result<Arc<dyn Stage>> {
    let keys = Wgsl::read(values);
    Ok(Arc::new(Compiled { reach: keys.reach, shader: keys.shader(&Purpose::LAND)? }))
}

impl Stage for Compiled {
    fn access(&self, _: Spacing) -> Access {
        Access::changes(HEIGHT, self.reach)
    }

    fn run(&self, context: &StageContext) -> Result<()> {
        let cell_m = context.ladder.plane(context.region.grid).cell_m().to_array();
        let half_cell_q32 = cell_m.map(|metres| (metres / 2.0 * (1u64 << 40) as f64) as u64);
        let kernel = (context.run.kernel(self.shader.shader).read("source", context.field(HEIGHT)?))
            .set("half_cell", [half_cell_q32.map(|half| (half >> 32) as u32), half_cell_q32.map(|half| half as u32)])
            .set("cell_m", cell_m.map(q12))
            .set("reach", self.reach)
            .set("key", context.key("shader").bits())
            .set("limit", q12(MAX_HEIGHT_M.into()))
            .cost(32 + self.shader.steps / 4);
        context.put(HEIGHT, context.run.pass("wgsl", || kernel.make(context.region))?)
    }
}
