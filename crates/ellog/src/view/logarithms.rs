//! The real period and the elliptic logarithms, as numbers.

use ellog_arb::Ball;

use super::writer::{Writer, indexed};
use crate::{
    base::{budget::Budget, error::Obstacle},
    elliptic::{
        curve::{Curve, RealLocus},
        mordell_weil::GroupRecord,
    },
    routes::logarithms::model::Branch,
};

/// So many decimals identify each number. A reader then computes it to the precision that a level calls for.
const PLACES: u32 = 24;
const BITS: u32 = 96;

impl Writer<'_> {
    pub fn logarithms(&mut self, curve: &Curve, group: &GroupRecord, branches: &[Branch]) {
        let compute = |precision| values(curve, group, branches, precision);
        let Ok((period, rows)) = Budget::default().with_rising_precision(2 * BITS, compute) else { return };
        self.step("Elliptic logarithms");
        self.paragraph(format!(
            "Let $ψ(P)$ be the elliptic logarithm for the invariant differential $dx/(2y + a₁x + a₃)$, as \
             ellpointtoz in GP gives it. The least real period is $ω ≈ {}$, and the torsion group has the exponent \
             $τ = {}$. Modulo 1, the real parts of $ψ/ω$ are:",
            self.about(&period, PLACES),
            group.notes.torsion_structure.first().unwrap_or(&1)
        ));
        let row = |(name, value): &(String, Ball)| vec![name.clone(), format!("${}$", self.about(value, PLACES))];
        self.table(&["point", "$Re ψ/ω$"], rows.iter().map(row).collect::<Vec<_>>());
    }
}

/// ω, and each point's name with its logarithm in periods.
fn values(
    curve: &Curve,
    group: &GroupRecord,
    branches: &[Branch],
    precision: u32,
) -> Result<(Ball, Vec<(String, Ball)>), Obstacle> {
    let (locus, mut rows) = (RealLocus::new(curve, precision)?, Vec::new());
    for (number, point) in (1..).zip(&group.notes.span.points) {
        rows.push((format!("${}$", indexed('P', number)), locus.period_fraction(curve, point)?));
    }
    for (number, limit) in (1..).zip(branches).filter_map(|(number, branch)| Some((number, branch.limit.as_ref()?))) {
        let [x, ordinate] = (limit.enclose)(precision).ok_or(Obstacle::Precision)?;
        rows.push((format!("$Q₀$ of branch {number}"), locus.period_fraction_at(&x, &ordinate)?));
    }
    for (_, value) in &mut rows {
        let nearest = value.nearest_integer().filter(|_| value.radius().magnitude_bits() < -i64::from(BITS));
        *value = &*value - &nearest.ok_or(Obstacle::Precision)?;
    }
    Ok((locus.period, rows))
}
