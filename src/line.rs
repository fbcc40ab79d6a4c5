//! Lines through places on a plane. East is +x and south is +y.

use glam::{DVec2, dvec2};

/// The place a `share` of the way from one to another. `DVec2::lerp` rounds differently, and would change every world.
pub fn between(from: DVec2, to: DVec2, share: f64) -> DVec2 {
    from + (to - from) * share
}

/// The unit vector a share of a full turn clockwise from east.
pub fn heading(turns: f64) -> DVec2 {
    let (south, east) = libm::sincos(turns * std::f64::consts::TAU);
    dvec2(east, south)
}

/// The north-west and south-east corners of the box round some places.
pub fn bounds(places: impl IntoIterator<Item = DVec2>) -> [DVec2; 2] {
    places.into_iter().fold([DVec2::MAX, DVec2::MIN], |[low, high], at| [low.min(at), high.max(at)])
}

/// The length of a line.
pub fn course(line: &[DVec2]) -> f64 {
    line.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// The same line, with places added so that none is more than `step` from the next.
pub fn spaced(line: &[DVec2], step: f64) -> Vec<DVec2> {
    let parts = line.windows(2).flat_map(|pair| {
        let count = (pair[0].distance(pair[1]) / step).ceil();
        (0..count as u32).map(move |part| between(pair[0], pair[1], f64::from(part) / count))
    });
    parts.chain(line.last().copied()).collect()
}

/// The place on a segment that is nearest `at`.
pub fn nearest_on([from, to]: [DVec2; 2], at: DVec2) -> DVec2 {
    let span = to - from;
    between(from, to, ((at - from).dot(span) / span.length_squared().max(1e-18)).clamp(0.0, 1.0))
}

/// Where two segments cross.
pub fn crossing([a, b]: [DVec2; 2], [c, d]: [DVec2; 2]) -> Option<DVec2> {
    let (own, other, gap) = (b - a, d - c, c - a);
    let shares = [other, own].map(|span| gap.perp_dot(span) / own.perp_dot(other));
    shares.iter().all(|share| (0.0..1.0).contains(share)).then(|| between(a, b, shares[0]))
}

/// Cuts every corner at a quarter of each side (Chaikin 1974). The ends stay.
pub fn rounded(line: &[DVec2]) -> Vec<DVec2> {
    let cuts = line.windows(2).flat_map(|pair| [0.25, 0.75].map(|share| between(pair[0], pair[1], share)));
    line.first().copied().into_iter().chain(cuts).chain(line.last().copied()).collect()
}

/// Pulls each inner place halfway to the middle of its neighbours.
pub fn relaxed(line: &[DVec2]) -> Vec<DVec2> {
    let mut relaxed = line.to_vec();
    for (at, three) in relaxed.iter_mut().skip(1).zip(line.windows(3)) {
        *at = between(three[1], between(three[0], three[2], 0.5), 0.5);
    }
    relaxed
}

/// Leaves out the places that the line passes within `tolerance` of anyway (Douglas and Peucker 1973).
pub fn simplified(line: &[DVec2], tolerance: f64) -> Vec<DVec2> {
    let Some(last) = line.len().checked_sub(1) else { return Vec::new() };
    let (mut kept, mut spans) = (vec![line[0]], vec![(0, last)]);
    while let Some((from, to)) = spans.pop() {
        let stray = |index: usize| line[index].distance(nearest_on([line[from], line[to]], line[index]));
        match (from + 1..to).map(|index| (stray(index), index)).max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((stray, index)) if stray > tolerance => spans.extend([(index, to), (from, index)]),
            _ => kept.push(line[to]),
        }
    }
    kept
}

/// Pieces `on` long with gaps `off` long between them.
pub fn dashes(line: &[DVec2], on: f64, off: f64) -> Vec<Vec<DVec2>> {
    let (mut dashes, mut dash, mut left, mut drawing) = (Vec::new(), line[..line.len().min(1)].to_vec(), on, true);
    for pair in line.windows(2) {
        let mut from = pair[0];
        while from.distance(pair[1]) > left {
            from = between(from, pair[1], left / from.distance(pair[1]));
            dash.push(from);
            dashes.extend(Some(std::mem::replace(&mut dash, vec![from])).filter(|_| drawing));
            (drawing, left) = (!drawing, if drawing { off } else { on });
        }
        left -= from.distance(pair[1]);
        dash.push(pair[1]);
    }
    dashes.extend(Some(dash).filter(|_| drawing));
    dashes
}

/// The corners of a box, from its north-west and south-east ones.
pub fn rectangle(low: DVec2, high: DVec2) -> [DVec2; 4] {
    [low, low.with_x(high.x), high, low.with_y(high.y)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simplifying_keeps_corners_and_drops_wobbles() {
        let line = [DVec2::ZERO, dvec2(1.0, 0.05), dvec2(2.0, 0.0), dvec2(2.0, 3.0)];
        assert_eq!(simplified(&line, 0.1), [line[0], line[2], line[3]]);
        assert_eq!(simplified(&line, 0.01), line);
    }

    #[test]
    fn dashes_cover_their_share_of_a_bent_line() {
        let dashes = dashes(&[DVec2::ZERO, dvec2(4.5, 0.0), dvec2(4.5, 7.4)], 2.0, 1.0);
        assert!(dashes.len() == 4 && dashes.iter().all(|dash| (course(dash) - 2.0).abs() < 1e-9));
    }
}
