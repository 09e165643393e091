//! Plane cubics. The theorems are those of Stroeker and de Weger, "Solving elliptic Diophantine equations:
//! the general cubic case".

mod plane_curves;

use plane_curves::{Terms, check, check_against_search_and_change, solutions};

const TRIVIAL: &str = "±1,0 ±1,1 ±1,3 0,0 0,1 0,3";

#[test]
fn theorems_with_one_asymptote() {
    check("6u^3 - 6u = v^3 - v", "±1,±1 ±1,0 0,±1 0,0 -5,-9 5,9");
    check("90u^3 - 90u = v^3 - 4v^2 + 3v", &format!("{TRIVIAL} 6,28 12,55"));
    check("u^3 - 2u^2v + 3uv^2 - v^3 + 3u^2 - 3uv + 3v^2 + 2u = 0", "-2,-2 -2,-1 -2,0 -1,±1 -1,0 0,0 0,3");
    check("u^3 - 3u^2v + 4uv^2 - v^3 + 3u^2 - 7uv + 4v^2 + 2u - 3v = 0", "-2,0 -1,±1 -1,0 0,0 0,1 0,3 1,1 1,6");
    check("u^3 - u = 48v^3 - 192v^2 + 144v", TRIVIAL);
    check("720u^3 - 2880u^2 + 2160u = v^3 - 4v^2 + 3v", "0,0 0,1 0,3 1,0 1,1 1,3 3,0 3,1 3,3");
}

#[test]
fn theorems_with_three_asymptotes() {
    check(
        "-15u^3 + 45u^2v - 15uv^2 + v^3 + 90u^2 - 210uv + 40v^2 - 120u + 184v = 0",
        "-14,-56 -4,-20 -1,-9 0,0 1,1 2,-14 2,0 2,4 3,-5 3,1 3,9 4,0 4,4 4,16 5,1 5,9 5,25 9,25 12,4 12,36 12,100 \
         16,144 25,9 67,25 345,1225",
    );
    check(
        "-105u^3 + 105u^2v - 21uv^2 + v^3 + 630u^2 - 462uv + 52v^2 - 840u + 360v = 0",
        "-22,-132 -6,-42 -3,-25 0,0 1,3 2,-18 2,0 2,8 3,-7 3,3 3,15 4,0 4,8 4,24 5,3 5,15 5,35 8,8 13,15 13,63 13,143 \
         16,80 21,255 1028,1368",
    );
}

#[test]
fn cubics_with_a_rational_point_at_infinity() {
    check("x^3 + y^3 = 1729", "1,12 9,10 10,9 12,1");
    check("xy(x + y) = 2", "1,1 1,-2 -2,1");
    check("u^2v = 6v^2 + u", "0,0 -2,1 3,1");
    assert_eq!(solutions("(u - 2v)^2 = (3u - 5v)^3 + 17").len(), 16);
}

#[test]
fn cubics_without_a_rational_point() {
    check("3x^3 + 4y^3 = 5", "");
    check("x^3 + 2y^3 = 4", "");
}

#[test]
fn solutions_of_twelve_digits_are_found() {
    // No change of unknowns makes these small, and the region below the threshold is too large to sieve.
    let found = solutions("x^3 + 2y^3 = 3 * 100000000003^3");
    assert!(found.contains(&[100_000_000_003; 2]) && found.contains(&[-500_000_000_015, 400_000_000_012]));
}

#[test]
fn random_cubics_agree_with_a_search_and_with_their_transforms() {
    let mut random = fastrand::Rng::with_seed(11);
    let mut total = 0;
    for _ in 0..60 {
        let exponents = (0..=3).flat_map(|i| (0..=3 - i).map(move |j| (i, j)));
        let terms: Terms = exponents.map(|(i, j)| (random.i128(-2..=2), i, j)).collect();
        total += check_against_search_and_change(&terms, &mut random).unwrap_or(0);
    }
    assert!(total > 60);
}
