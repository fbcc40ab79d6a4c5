//! A stratigraphic column: beds that repeat, each made of thinner members.
//!
//! Under stream power a slope is in proportion to its rock's hardness. So, along the same rivers, land that would be `u`
//! high in even rock is `z` high in beds, where du = dz / hardness(z). That is a staircase, and it is exact for level beds.

use super::raster::lerp;
use crate::random::Key;
use crate::units::METRE;

/// A column is sampled at 2 to this power of heights.
pub const SAMPLE_BITS: u32 = 12;
pub const SAMPLES: usize = 1 << SAMPLE_BITS;
/// A member is from the first to the second of these shares of its bed.
const MEMBER_SHARES: [f32; 2] = [0.03, 0.24];
/// The doublings by which a member may be harder or softer than its bed, and the share by which it is lighter or darker.
const MEMBER_HARDNESS: f32 = 1.7;
const MEMBER_TONE: f32 = 0.1;

#[derive(Debug, Clone, Copy)]
pub struct Bed {
    pub thickness_m: f32,
    /// Scales slopes.
    pub hardness: f32,
    pub colour: [u8; 3],
}

#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Column {
    /// The share of the column that a Q12 step of height is, in Q32. A product with it wraps round as the beds repeat.
    pub rate_q32: u32,
    /// From the bottom up. The mean of its inverse is 1.
    pub hardness: Vec<f32>,
    /// Red, green and blue.
    colours: [Vec<f32>; 3],
}

/// Two means over `radius` samples either way, of values that repeat.
fn smoothed(values: &[f32], radius: f32) -> Vec<f32> {
    let reach = (radius as usize).min(SAMPLES / 2);
    let mean = |values: Vec<f32>, _| {
        let mut sum: f64 = (0..2 * reach).map(|at| f64::from(values[(SAMPLES + at - reach) % SAMPLES])).sum();
        let next = |at: usize| {
            sum += f64::from(values[(at + reach) % SAMPLES]);
            let mean = sum / (2 * reach + 1) as f64;
            sum -= f64::from(values[(SAMPLES + at - reach) % SAMPLES]);
            mean as f32
        };
        (0..SAMPLES).map(next).collect()
    };
    (0..2).fold(values.to_vec(), mean)
}

/// A function that repeats, at each sample, from its `values` at `places` that rise through one period.
fn resampled(places: &[f32], values: &[f32]) -> Vec<f32> {
    let period = SAMPLES as f32;
    let at = |sample: usize| {
        let place = places[0] + (sample as f32 - places[0]).rem_euclid(period);
        let before = places.partition_point(|&own| own <= place).max(1) - 1;
        let next = places.get(before + 1).copied().unwrap_or(places[0] + period);
        lerp(
            values[before],
            values[(before + 1) % SAMPLES],
            (place - places[before]) / (next - places[before]).max(1e-6),
        )
    };
    (0..SAMPLES).map(at).collect()
}

impl Column {
    /// From `beds`, the top one first.
    pub fn new(beds: &[Bed], key: Key) -> Self {
        let total_m: f64 = beds.iter().map(|bed| f64::from(bed.thickness_m)).sum();
        let rate_q32 = ((f64::from(u32::MAX) / (total_m * f64::from(METRE))) as u32).max(1);
        let mut column = Self { rate_q32, hardness: Vec::new(), colours: Default::default() };
        let (mut samples, mut depth_m) = (Vec::new(), 0.0);
        for (bed, number) in beds.iter().zip(1..) {
            depth_m += bed.thickness_m;
            let last = if number == beds.len() { SAMPLES } else { (depth_m / column.step_m()).round() as usize };
            let (count, mut members) = (last.min(SAMPLES).saturating_sub(samples.len()), Vec::new());
            while members.len() < count {
                let key = key.at(number as u64).at(members.len() as u64);
                let size = count as f32 * lerp(MEMBER_SHARES[0], MEMBER_SHARES[1], key.unit() * key.unit());
                let [hardness, tone] = key.signed_pair().as_vec2().to_array();
                let member = (libm::exp2f(MEMBER_HARDNESS * hardness), 1.0 + MEMBER_TONE * tone);
                members.resize(count.min(members.len() + 1 + size as usize), member);
            }
            let softness = members.iter().map(|member| 1.0 / member.0).sum::<f32>() / count as f32;
            samples.extend(members.iter().map(|(own, tone)| (bed.hardness * own * softness, bed.colour, *tone)));
        }
        samples.reverse();
        let softness = samples.iter().map(|sample| 1.0 / sample.0).sum::<f32>() / SAMPLES as f32;
        column.hardness = samples.iter().map(|sample| sample.0 * softness).collect();
        column.colours = [0, 1, 2].map(|part| samples.iter().map(|own| f32::from(own.1[part]) * own.2).collect());
        column
    }

    /// The height from one sample to the next.
    pub fn step_m(&self) -> f32 {
        (1 << (32 - SAMPLE_BITS)) as f32 / self.rate_q32 as f32 / METRE
    }

    /// At each height of even rock, the samples by which the staircase lies higher, once it is smoothed over `blur_m`.
    fn rise(&self, blur_m: f32) -> Vec<f32> {
        let even =
            self.hardness.iter().scan(0.0, |sum, own| Some(std::mem::replace(sum, *sum + 1.0 / f64::from(*own))));
        let even: Vec<_> = even.map(|sum| sum as f32).collect();
        let rises: Vec<_> = even.iter().zip(0..).map(|(even, sample)| sample as f32 - even).collect();
        smoothed(&resampled(&even, &rises), blur_m / self.step_m())
    }

    /// At each height, the metres by which ground rises as its staircase is sharpened from one blur to another.
    /// With no first blur, it has no steps yet.
    pub fn sharpening(&self, from_m: Option<f32>, to_m: f32) -> Vec<f32> {
        let (before, after) = (from_m.map_or(vec![0.0; SAMPLES], |blur_m| self.rise(blur_m)), self.rise(to_m));
        let places: Vec<_> = before.iter().zip(0..).map(|(rise, sample)| sample as f32 + rise).collect();
        resampled(&places, &Vec::from_iter(after.iter().zip(before).map(|(new, old)| (new - old) * self.step_m())))
    }

    /// The colour at each height, smoothed over `blur_m`.
    pub fn colours(&self, blur_m: f32) -> Vec<[u8; 3]> {
        let parts = self.colours.each_ref().map(|part| smoothed(part, blur_m / self.step_m()));
        (0..SAMPLES).map(|sample| parts.each_ref().map(|part| part[sample] as u8)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn column(seed: u64) -> Column {
        let bed = |(thickness_m, hardness)| Bed { thickness_m, hardness, colour: [9; 3] };
        Column::new(&[(96.0, 3.0), (160.0, 0.5)].map(bed), Key::new(seed))
    }

    #[test]
    fn each_bed_takes_ground_in_proportion_to_its_thickness_over_its_hardness() {
        for seed in 0..8 {
            let (column, even_m) = (column(seed), |sample: usize| sample as f32 / 16.0);
            let rises = column.sharpening(None, 0.0);
            let in_lower = (0..SAMPLES).filter(|&sample| even_m(sample) + rises[sample] < 160.0).count();
            assert!((in_lower as f32 / SAMPLES as f32 - 320.0 / 352.0).abs() < 0.002, "{in_lower}");
        }
    }

    #[test]
    fn sharpening_in_steps_ends_where_one_step_does_and_never_folds_the_ground() {
        for seed in 0..8 {
            let column = column(seed);
            let moved =
                |height_m: f32, rises: &Vec<f32>| height_m + rises[(16.0 * height_m).round() as usize % SAMPLES];
            let steps =
                [(None, 16.0), (Some(16.0), 8.0), (Some(8.0), 4.0)].map(|(from, to)| column.sharpening(from, to));
            let at_once = column.sharpening(None, 4.0);
            for even_m in (256..512).map(|metres| metres as f32) {
                assert!((steps.iter().fold(even_m, moved) - moved(even_m, &at_once)).abs() < 0.6, "{even_m}");
                assert!(steps.iter().all(|rises| moved(even_m + 1.0, rises) > moved(even_m, rises)));
            }
        }
    }
}
