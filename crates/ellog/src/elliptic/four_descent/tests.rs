use super::*;
use crate::elliptic::{
    curve::{Reductions, samples},
    selmer::Descent,
};

/// The minimal model, the dimension of its Selmer group, and the 4-coverings above each class but the trivial one.
fn descend(coefficients: [i64; 5]) -> (Curve, u32, Vec<Vec<FourCovering>>) {
    let budget = Budget::default();
    let curve = Reductions::new(&samples::curve(coefficients), &budget).unwrap().minimal.image;
    let descent = Descent::new(&curve, 0, &[], &budget).unwrap().0;
    let classes = descent.all_coverings(&curve, &budget).unwrap();
    let above = classes.iter().map(|class| coverings(class, &curve, &budget).unwrap()).collect();
    (curve, descent.dimension, above)
}

#[test]
fn the_generator_of_7823_is_found() {
    let (curve, _, above) = descend([0, 0, 0, 0, 7823]);
    let (number, vector) = search(&[&above[0][0]], 200, 1, &Budget::default()).unwrap().unwrap();
    let point = above[0][number].image(&curve, &vector).unwrap();
    assert_eq!(point.coordinates().unwrap().0.numer().to_string(), "2263582143321421502100209233517777");
}

/// Where Sha has no element of order 2, every class has 2^(s−1) coverings, and each has a point.
#[test]
fn every_class_has_its_coverings_and_they_are_minimal_and_small() {
    let curves = [
        [0, 0, 1, -7, 6],
        [0, 1, 1, -2, 0],
        [0, 0, 0, -25, 0],
        [0, 0, 0, -36, -864 * 2 * 3],
        [1, 0, 1, -118, 584],
        [0, 0, 0, 0, 17 * 81],
        [0, 0, 0, -49 * 7, 343],
    ];
    for coefficients in curves {
        let (curve, dimension, above) = descend(coefficients);
        for coverings in above {
            assert_eq!(coverings.len(), 1 << (dimension - 1), "{coefficients:?}");
            for covering in &coverings {
                assert_eq!(covering.discriminant(), curve.discriminant, "{coefficients:?}");
                assert!(covering.quadrics.iter().flatten().flatten().all(|entry| *entry.as_abs() < 60), "{covering:?}");
                let found = [100, 200, 400]
                    .into_iter()
                    .find_map(|prime| search(&[covering], prime, 1, &Budget::default()).unwrap());
                assert!(curve.contains(&covering.image(&curve, &found.unwrap().1).unwrap()));
            }
        }
    }
}

#[test]
fn an_element_of_sha_that_is_no_double_has_no_covering() {
    // Sha has order 4.
    assert!(descend([0, -1, 1, -929, -10595]).2.iter().all(Vec::is_empty));
}
