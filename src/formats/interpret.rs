//! What the samples of an open file mean, given what the user said: heights or land, and which of them are voids.

use super::read::{Number, Outcome, Raster, fault, without_vertical_keys};
use super::scale::{self, Scale};
use super::statistics::{Statistics, measure};
use super::{ReadOptions, Voids, untagged};
use crate::units::{MAX_HEIGHT_M, Spacing};

/// Voids that reach the edge and are this share of the map may well be its sea.
const LARGE_VOIDS: f64 = 0.01;

/// A raster with its meaning.
pub struct Interpreted {
    pub raster: Raster,
    pub statistics: Statistics,
    pub scale: Scale,
    pub spacing: Spacing,
    /// The lowest and the highest cell, above the file's own zero.
    pub extremes_m: [f64; 2],
}

/// Applies `--unit`, which overrides the file.
fn with_unit(mut raster: Raster, options: &ReadOptions) -> Raster {
    let Some(unit_m) = options.unit.map(|unit| unit.metres()) else { return raster };
    let is_other = unit_m != raster.stated.map_or(1.0, |stated| stated.unit_m);
    if let Some(georef) = raster.georef.as_mut().filter(|_| is_other) {
        georef.keys = without_vertical_keys(&georef.keys);
    }
    raster.state(None, None, Some(unit_m));
    raster
}

/// Measures `raster`, and takes for voids the samples that can only be marks of them.
fn without_marks(mut raster: Raster, options: &ReadOptions) -> Outcome<(Raster, Statistics)> {
    let found = measure(&mut *raster.source, raster.size)?;
    let may_be_shares = matches!(raster.number, Number::Unsigned(_))
        && raster.stated.is_none()
        && (raster.georef.is_none() || raster.placed_by_side_file || options.range.is_some());
    if may_be_shares || options.encoding.is_some_and(|encoding| encoding.colours().is_some()) || options.in_memory {
        return Ok((raster, found));
    }
    let marks = untagged::marks(&mut *raster.source, raster.size, found.range)?;
    if marks.is_empty() {
        return Ok((raster, found));
    }
    let listed = marks.iter().map(f32::to_string).collect::<Vec<_>>().join(" and ");
    if options.nodata.is_some() {
        raster.notes.push(format!("has samples of {listed}, which are read as heights because --nodata names another"));
        return Ok((raster, found));
    }
    raster.notes.push(format!(
        "has samples of {listed}, far from all its ground, so they are taken as voids; --nodata VALUE changes that"
    ));
    let mut raster = marks.into_iter().fold(raster, |raster, mark| raster.with_nodata(Some(mark.into())));
    measure(&mut *raster.source, raster.size).map(|found| (raster, found))
}

fn check_heights([lowest, highest]: [f64; 2], raster: &Raster) -> Outcome<()> {
    if lowest.abs().max(highest.abs()) <= MAX_HEIGHT_M.into() {
        return Ok(());
    }
    let has_header = raster.files.iter().any(|file| file.extension().is_some_and(|it| it.eq_ignore_ascii_case("hdr")));
    let remedy = match raster.number {
        Number::Unsigned(..=65535) if has_header => {
            "Its .hdr file may need another BYTEORDER, or `PIXELTYPE SIGNEDINT`. If its samples are not metres, give --range MIN:MAX"
        }
        _ if has_header => {
            "Its .hdr file may give the wrong byte order or type. If that value marks voids, give it as --nodata"
        }
        Number::Unsigned(..=65535) if raster.stated.is_none() => "If its samples are not metres, give --range MIN:MAX",
        Number::Unsigned(0xff_ffff) => "It may have the other --encoding",
        _ => "If that value marks voids, give it as --nodata; otherwise give --unit, or scale the map to metres",
    };
    fault!("its heights run from {lowest} to {highest} m, but must lie within {MAX_HEIGHT_M} m of sea level. {remedy}");
}

fn note_voids(raster: &mut Raster, found: &Statistics, options: &ReadOptions) {
    let count = format!("has {} void{}", found.voids, if found.voids == 1 { "" } else { "s" });
    let is_large = found.voids as f64 >= LARGE_VOIDS * f64::from(raster.size[0]) * f64::from(raster.size[1]);
    raster.notes.push(match options.voids {
        _ if found.voids == 0 => return,
        Some(Voids::Sea) => format!("{count}, taken as sea"),
        None if is_large && found.voids_reach_edge => {
            format!("{count}, filled from the ground around. They reach its edge: if they are sea, give --voids sea")
        }
        _ => format!("{count}, filled from the ground around"),
    });
}

/// Reads `raster` as heights.
pub fn heights(raster: Raster, options: &ReadOptions) -> Outcome<Interpreted> {
    let (mut raster, statistics) = without_marks(with_unit(raster.with_nodata(options.nodata), options), options)?;
    let (scale, spacing) = (Scale::of(&mut raster, statistics.range, options), scale::spacing(&mut raster, options)?);
    let mut extremes_m = statistics.range.map(scale.to_metres());
    extremes_m.sort_by(f64::total_cmp);
    check_heights(extremes_m.map(|metres| metres - options.sea_level_m.unwrap_or(0.0)), &raster)?;
    note_voids(&mut raster, &statistics, options);
    if matches!(raster.number, Number::Unsigned(..=255)) {
        raster.notes.push("has 8-bit samples, whose terraces are smoothed out when it is eroded or enlarged".into());
    }
    match options.sea_level_m {
        Some(level) if level != 0.0 => {
            raster.notes.push(format!("has its sea at {level} m, which is 0 m in a world that is baked from it"));
        }
        None if extremes_m[0] < 0.0 && matches!(scale, Scale::Stated(_)) && !options.in_memory => raster.notes.push(format!(
            "goes down to {:.1} m, and a world that is baked from it is sea at or below 0 m; --sea-level METRES changes that",
            extremes_m[0]
        )),
        _ => {}
    }
    Ok(Interpreted { raster, statistics, scale, spacing, extremes_m })
}

/// Turns heights into a mask of what lies above `level_m`.
fn above(raster: Raster, level_m: f64, options: &ReadOptions) -> Outcome<Raster> {
    let (mut raster, found) = without_marks(with_unit(raster, options), options)?;
    let to_metres = Scale::of(&mut raster, found.range, options).to_metres();
    if found.range.iter().all(|&sample| to_metres(sample) <= level_m) {
        fault!("none of it lies above the --sea-level of {level_m} m");
    }
    Ok(raster.mapped(move |sample| if sample.is_nan() { sample } else { (to_metres(sample) > level_m).into() }))
}

/// Reads `raster` as a land mask. Its extremes are the samples of the sea and of the land.
pub fn mask(raster: Raster, options: &ReadOptions) -> Outcome<Interpreted> {
    let mut raster = raster.with_nodata(options.nodata);
    match options.sea_level_m {
        Some(level_m) => raster = above(raster, level_m, options)?,
        None if options.unit.is_some() => raster.notes.push("is a mask, so --unit acts only with --sea-level".into()),
        None => {}
    }
    let statistics = measure(&mut *raster.source, raster.size)?;
    let [lowest, highest] = statistics.range;
    if lowest == highest && statistics.voids == 0 && highest <= 0.0 {
        fault!("the mask has no land. Paint land white, or any colour but blue, and the sea black");
    }
    // With one value only, all that is painted is land.
    let sea = if lowest == highest { lowest - lowest.abs().max(1.0) } else { lowest };
    let spacing = raster.cell_m.map_or(Spacing::square(1.0), Spacing);
    Ok(Interpreted { raster, statistics, scale: Scale::METRES, spacing, extremes_m: [sea.into(), highest.into()] })
}
