//! Binary quartics aX⁴ + bX³Y + cX²Y² + dXY³ + eY⁴, with their classical invariants and covariant.

use rug::Integer;

use super::BinaryForm;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BinaryQuartic(pub [Integer; 5]);

impl BinaryQuartic {
    pub fn form(&self) -> BinaryForm {
        BinaryForm::new(&self.0)
    }

    /// I = 12ae − 3bd + c² and J = 72ace + 9bcd − 27ad² − 27b²e − 2c³.
    pub fn invariants(&self) -> [Integer; 2] {
        let [a, b, c, d, e] = &self.0;
        let (ae, bd, cc) = (a.clone() * e, b.clone() * d, c.clone().square());
        let squares = d.clone().square() * a + b.clone().square() * e;
        let j = (ae.clone() * 72u32 + bd.clone() * 9u32 - cc.clone() * 2u32) * c - squares * 27u32;
        [ae * 12u32 - bd * 3u32 + cc, j]
    }

    /// The Hessian (3b² − 8ac)X⁴ + ….
    pub fn hessian(&self) -> BinaryForm {
        let [a, b, c, d, e] = &self.0;
        let times = |factor: u32, first: &Integer, second: &Integer| first.clone() * second * factor;
        BinaryForm::new([
            times(3, b, b) - times(8, a, c),
            times(4, b, c) - times(24, a, d),
            times(4, c, c) - times(48, a, e) - times(6, b, d),
            times(4, c, d) - times(24, b, e),
            times(3, d, d) - times(8, c, e),
        ])
    }
}
