//! The order of Sha that the formula of Birch and Swinnerton-Dyer gives.

use ellog_arb::Ball;

use super::Group;
use crate::{
    base::{budget::Budget, error::Obstacle},
    elliptic::l_series,
};

pub(crate) struct AnalyticSha {
    /// L^(r)(E, 1)/r!, if the lower derivatives vanish.
    pub leading: Ball,
    pub order: u64,
}

impl Group<'_> {
    /// The one square that the formula's value can be. The span must be a basis. The leading
    /// coefficient is right to within 1/2, and to `bits` bits where rounding allows.
    pub fn analytic_sha(&mut self, bits: i64, budget: &Budget) -> Result<AnalyticSha, Obstacle> {
        let reductions = self.reductions(budget)?.clone();
        let open = |why: &str| Obstacle::Open(format!("the analytic order of Sha is not known: {why}"));
        let scale = l_series::regulator_times_sha(&Ball::from_i64(1, 64), &reductions, &self.torsion, budget)?
            / &self.span.regulator;
        let root_of_order = |leading: &Ball| {
            Some((leading * &scale).sqrt()).filter(|root| root.is_finite() && root.radius().to_f64() < 0.2)
        };
        let wants_digits = bits > 0;
        let will_do =
            |leading: &Ball| !wants_digits && leading.radius().to_f64() < 0.5 && root_of_order(leading).is_some();
        let mut bits = bits.max(2);
        while bits < 30 && l_series::cost(&reductions, bits as u32, budget) < budget.patience() {
            let leading = l_series::nonzero_coefficient(&reductions, self.span.rank(), bits, will_do, budget)?;
            let leading =
                leading.ok_or_else(|| open("the L-series seems to vanish to an order other than the rank"))?;
            if let Some(root) = root_of_order(&leading) {
                let root = root.nearest_integer().filter(|nearest| root.overlaps(&Ball::from_integer(nearest, 64)));
                let order =
                    root.and_then(|root| root.square().to_u64()).ok_or_else(|| open("the formula gives no square"))?;
                return Ok(AnalyticSha { leading, order });
            }
            bits += 6;
        }
        Err(open("the conductor is too large for the time; raise `timeout`"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Options,
        elliptic::{curve::samples, mordell_weil::Goal},
    };

    #[test]
    fn a_large_leading_coefficient_is_right_to_its_units_digit() {
        let (curve, options, budget) = (samples::curve([0, 0, 1, -1, 20_022]), Options::default(), Budget::default());
        let mut group = Group::new(&curve, &options, &budget).unwrap();
        group.settle(Goal::Basis, None, &[], &budget).unwrap();
        let AnalyticSha { leading, order } = group.analytic_sha(0, &budget).unwrap();
        assert_eq!((group.span.rank(), order), (4, 1));
        assert!(leading.to_f64() > 20.0 && leading.radius().to_f64() < 0.5, "{leading:?}");
    }
}
