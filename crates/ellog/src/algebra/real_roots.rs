//! Real roots, isolated by Sturm's theorem and enclosed at any precision.

use ellog_arb::Ball;
use rug::Rational;

use super::Univariate;

/// A real root of a polynomial without repeated roots, and an interval that holds no other.
#[derive(Clone, Debug)]
pub(crate) struct RealRoot {
    polynomial: Univariate,
    /// The root is above this.
    low: Rational,
    /// The root is at most this.
    high: Rational,
}

impl Univariate {
    /// The real roots in increasing order. The degree must be positive, and no root repeated.
    pub fn real_roots(&self) -> Vec<RealRoot> {
        let mut chain = vec![self.clone(), self.derivative()];
        while let [.., previous, last] = &chain[..]
            && last.degree() > 0
        {
            chain.push(previous.divide(last).1.primitive().scaled(&Rational::from(-1)));
        }
        let sign_changes = |point: &Rational| {
            let signs: Vec<_> = chain.iter().map(|f| f.evaluate(point).cmp0()).filter(|sign| sign.is_ne()).collect();
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
        };
        let radius = self.root_radius_upper();
        let (mut roots, mut pending) = (Vec::new(), vec![(-radius.clone(), radius)]);
        while let Some((low, high)) = pending.pop() {
            match sign_changes(&low) - sign_changes(&high) {
                0 => {}
                1 => roots.push(RealRoot { polynomial: self.clone(), low, high }),
                _ => {
                    let middle = (low.clone() + &high) >> 1u32;
                    pending.extend([(middle.clone(), high), (low, middle)]);
                }
            }
        }
        roots.iter_mut().for_each(RealRoot::narrow);
        roots
    }
}

impl RealRoot {
    /// Bisects until the slope is known to 16 bits on the interval, from where Newton's method converges fast.
    fn narrow(&mut self) {
        let derivative = self.polynomial.derivative();
        let sign_above = self.polynomial.evaluate(&self.high).cmp0();
        for steps in 1.. {
            for _ in 0..32 {
                let middle = (self.low.clone() + &self.high) >> 1u32;
                let above = self.polynomial.evaluate(&middle).cmp0() == sign_above;
                *(if above { &mut self.high } else { &mut self.low }) = middle;
            }
            if derivative.enclose(&self.interval(64 * steps)).accuracy_bits() >= 16 {
                return;
            }
        }
    }

    fn interval(&self, precision: u32) -> Ball {
        Ball::from_rational(&self.low, precision).union(&Ball::from_rational(&self.high, precision))
    }

    /// A ball that holds the root, or `None` if the precision is too low.
    ///
    /// If the root and m lie in X, the mean value theorem puts the root in m − f(m)/f′(X).
    pub fn enclose(&self, precision: u32) -> Option<Ball> {
        let derivative = self.polynomial.derivative();
        (0..precision.max(2).ilog2()).try_fold(self.interval(precision), |ball, _| {
            let middle = ball.midpoint();
            (&middle - self.polynomial.enclose(&middle) / derivative.enclose(&ball)).finite()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn roots_are_enclosed_tightly() {
        // (x² − 2)(x − 1)(x² + 1)
        let roots = Univariate::new([2, -2, 1, -1, -1, 1]).real_roots();
        let root_of_two = Ball::from_i64(2, 2000).sqrt();
        assert_eq!(roots.len(), 3);
        for (root, truth) in roots.iter().zip([-&root_of_two, Ball::from_i64(1, 2), root_of_two]) {
            assert!(root.enclose(4).is_none_or(|ball| ball.overlaps(&truth)));
            let ball = root.enclose(1000).unwrap();
            assert!(ball.overlaps(&truth) && ball.accuracy_bits() > 980);
        }
    }
}
