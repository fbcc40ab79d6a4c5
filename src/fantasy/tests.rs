use glam::{DVec2, dvec2};

use super::Sheet;
use super::room::{collide, upright};
use crate::draw::Form;
use crate::grid::Edges;
use crate::life::Life;
use crate::life::tests::island;
use crate::params::Params;
use crate::random::Key;

#[test]
fn turned_boxes_collide_only_where_they_overlap() {
    let (square, diamond) = (upright(DVec2::ZERO, DVec2::ONE), |x: f64| {
        [dvec2(x - 1.0, x), dvec2(x, x - 1.0), dvec2(x + 1.0, x), dvec2(x, x + 1.0)]
    });
    assert!(collide(&square, &diamond(1.4)) && collide(&square, &upright(DVec2::ZERO, dvec2(0.1, 5.0))));
    assert!(!collide(&square, &diamond(1.6)) && !collide(&diamond(1.6), &square));
}

#[test]
fn labels_stay_on_the_sheet_and_off_one_another_and_the_towns() {
    for (seed, count) in (0..6).zip([22, 120].repeat(3)) {
        let mut params = Params::default();
        (params.towns.count, params.trees.cover) = (count, 0.0);
        let life = Life::new(
            island([Edges::Clamp, Edges::WrapX][seed as usize / 4]),
            &(&params).into(),
            false,
            Key::new(seed),
        );
        let drawing = Sheet::new(&life, &params, Key::new(seed)).illustrated(&params);
        let texts = drawing
            .shapes
            .iter()
            .filter_map(|shape| if let Form::Text(text) = &shape.form { Some(text) } else { None });
        let texts: Vec<_> = texts.collect();
        for (index, text) in texts.iter().enumerate() {
            let quad = text.corners();
            assert!(quad.iter().all(|at| at.min_element() >= 0.0 && at.max_element() < 256.0) && text.along.x >= 0.0);
            assert!(texts[..index].iter().all(|other| !collide(&quad, &other.corners())), "{}", text.words);
            assert!(
                life.towns.iter().all(|town| !collide(&quad, &upright(town.at, DVec2::splat(0.8 * town.half_width))))
            );
        }
        let labelled = life.names.towns.iter().filter(|name| texts.iter().any(|text| text.words == name.0)).count();
        assert!(labelled >= life.towns.len() * 9 / 10, "{labelled} of {}", life.towns.len());
        assert!(["N", "0", &life.names.title].iter().all(|words| texts.iter().any(|text| text.words == *words)));
    }
}
