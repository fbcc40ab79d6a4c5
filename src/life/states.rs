//! The states of a land.

use std::collections::BTreeSet;

use glam::DVec2;

use super::borders::Border;

/// One state.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub struct State {
    /// The number of its capital.
    pub capital: usize,
    pub people: f64,
    pub area_km2: f64,
    /// Closed rings round its land and the sea that is nearest to that. None crosses a wrapped side.
    pub rings: Vec<Vec<DVec2>>,
}

/// The states of a land. The id of each is one more than its place here, and 0 is nobody.
#[derive(Debug, Clone, Default, serde::Serialize, serde::Deserialize)]
pub struct Realm {
    pub states: Vec<State>,
    /// The id in each cell. The sea has that of the nearest land.
    pub owner: Vec<u8>,
    pub borders: Vec<Border>,
    /// Those of each town.
    pub townsfolk: Vec<f64>,
}

impl Realm {
    /// The id of the state whose rings hold a place on the map.
    pub fn id_at(&self, at: DVec2) -> Option<usize> {
        let crosses = |pair: &&[DVec2]| {
            let (from, span) = (pair[0], pair[1] - pair[0]);
            (from.y > at.y) != (pair[1].y > at.y) && at.x < from.x + span.x * (at.y - from.y) / span.y
        };
        let holds =
            |state: &State| state.rings.iter().flat_map(|ring| ring.windows(2)).filter(crosses).count() % 2 == 1;
        self.states.iter().position(holds).map(|number| number + 1)
    }

    /// One of `count` colours for each state: the least used that no neighbour has, if there is one.
    pub fn colouring(&self, count: usize) -> Vec<usize> {
        let mut neighbours = vec![BTreeSet::new(); self.states.len() + 1];
        for [left, right] in self.borders.iter().map(|border| border.between.map(usize::from)) {
            neighbours[left].insert(right);
            neighbours[right].insert(left);
        }
        let mut order: Vec<_> = (1..neighbours.len()).collect();
        order.sort_by_key(|&id| std::cmp::Reverse(neighbours[id].len()));
        let (mut colours, mut used) = (vec![None; neighbours.len()], vec![0; count]);
        for id in order {
            let clashes =
                |colour: usize| neighbours[id].iter().filter(|&&other| colours[other] == Some(colour)).count();
            let colour = (0..count).min_by_key(|&colour| (clashes(colour), used[colour])).unwrap_or(0);
            (colours[id], used[colour]) = (Some(colour), used[colour] + 1);
        }
        colours.into_iter().flatten().collect()
    }

    /// Whether the town of this number is a capital.
    pub fn is_capital(&self, town: usize) -> bool {
        self.states.iter().any(|state| state.capital == town)
    }
}
