//! A curve of genus 0 by binary forms, and the lattices on which their values have no common factor.

use ellog_pari::Value;
use rug::{Integer, Rational};

use crate::{
    algebra::{BinaryForm, Fraction, Polynomial, Substitution, Univariate, content, integers},
    base::{budget::Budget, error::Obstacle},
};

const LATTICE_LIMIT: usize = 20_000;
/// The roots modulo a prime below this are found by trying each residue.
const TRIED_PRIMES: u32 = 1000;

/// Forms of one positive degree in a pair (s, t), with no common zero and no common factor of all their coefficients.
#[derive(Clone)]
pub(super) struct Forms {
    pub numerators: Vec<BinaryForm>,
    pub denominator: BinaryForm,
    /// The pair of the forms that these were made from, in terms of their own.
    pub origin: Substitution,
}

impl Forms {
    /// The functions of s/t, over their least common denominator. They must be in lowest terms, and not all constant.
    pub fn new(functions: &[Fraction]) -> Self {
        let mut common = Univariate::new([1]);
        for function in functions {
            let own = function.denominator.to_univariate(0);
            common = (own.divide(&own.gcd(&common)).0.to_polynomial(0) * common.to_polynomial(0)).to_univariate(0);
        }
        let numerator = |function: &Fraction| {
            let cofactor = common.divide(&function.denominator.to_univariate(0)).0;
            (&function.numerator * cofactor.to_polynomial(0)).to_univariate(0)
        };
        let numerators: Vec<Univariate> = functions.iter().map(numerator).collect();
        let all = || numerators.iter().chain([&common]);
        let degree = all().map(Univariate::degree).max().unwrap_or(0);
        let scale = content(all().flat_map(Univariate::coefficients));
        let form = |polynomial: &Univariate| {
            BinaryForm::new(
                (0..=degree).rev().map(|power| (polynomial.coefficient(power) / &scale).into_numer_denom().0),
            )
        };
        Self {
            numerators: numerators.iter().map(form).collect(),
            denominator: form(&common),
            origin: Substitution::identity(),
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &BinaryForm> {
        self.numerators.iter().chain([&self.denominator])
    }

    /// The forms in another pair, without the common factor that this gives them.
    pub fn substituted(&self, substitution: &Substitution) -> Self {
        let common =
            self.all().fold(Integer::new(), |common, form| common.gcd(&form.substituted(substitution).content()));
        let image = |form: &BinaryForm| form.substituted(substitution).divided(&common);
        let (numerators, denominator) = (self.numerators.iter().map(image).collect(), image(&self.denominator));
        Self { numerators, denominator, origin: self.origin.then(substitution) }
    }

    /// The same quotients, with the sign of every form changed.
    pub fn negated(&self) -> Self {
        let image = |form: &BinaryForm| form.scaled(&Integer::from(-1));
        Self {
            numerators: self.numerators.iter().map(image).collect(),
            denominator: image(&self.denominator),
            ..self.clone()
        }
    }

    /// `None` where the denominator vanishes.
    pub fn quotients(&self, pair: &[Integer; 2]) -> Option<Vec<Rational>> {
        let denominator = Some(self.denominator.evaluate(pair)).filter(|denominator| *denominator != 0)?;
        Some(self.numerators.iter().map(|form| (form.evaluate(pair), &denominator).into()).collect())
    }

    /// A form in (s, t) as variables 0 and 1, which has the sign of the polynomial at the quotients.
    pub fn sign_of(&self, polynomial: &Polynomial) -> Polynomial {
        let denominator = self.denominator.to_polynomial();
        let images: Vec<Polynomial> = self.numerators.iter().map(BinaryForm::to_polynomial).collect();
        let with_part =
            |sum: Polynomial, degree| sum * &denominator + polynomial.homogeneous_part(degree).compose(&images);
        // The quotients are cleared by an even power of the denominator.
        (0..=polynomial.degree().next_multiple_of(2)).fold(Polynomial::default(), with_part)
    }

    /// Substitutions of these forms. Every coprime pair comes from a coprime pair of one of them at which the values of
    /// its forms have no common factor.
    ///
    /// If a prime p divides all values at a coprime pair, the pair is a common root modulo p. So it lies in a lattice of
    /// index p, on which p divides every coefficient. Taking that factor out lowers the common factor of the values, and
    /// changes nothing at other primes. The second coordinate in the new basis is a unit at p.
    pub fn lattices(&self, budget: &Budget) -> Result<Vec<Self>, Obstacle> {
        let mut lattices = vec![self.clone()];
        for (prime, _) in integers::prime_factors(&self.common_factor_upper(), budget)? {
            let step = |rows: [[&Integer; 2]; 2]| Substitution(rows.map(|row| row.map(Integer::clone)));
            let (zero, one) = (Integer::new(), Integer::from(1));
            let at_infinity =
                lattices.iter().filter(|forms| forms.all().all(|form| form.coefficients()[0].is_divisible(&prime)));
            let at_infinity: Vec<Self> =
                at_infinity.map(|forms| forms.substituted(&step([[&zero, &one], [&prime, &zero]]))).collect();
            let mut waiting = std::mem::take(&mut lattices);
            waiting.extend(at_infinity);
            while let Some(forms) = waiting.pop() {
                for root in forms.common_roots(&prime, budget)? {
                    waiting.push(forms.substituted(&step([[&prime, &root], [&zero, &one]])));
                }
                lattices.push(forms);
                if lattices.len() > LATTICE_LIMIT {
                    return Err(Obstacle::Open(format!(
                        "the points of a curve fall into more than {LATTICE_LIMIT} classes"
                    )));
                }
            }
        }
        Ok(lattices)
    }

    /// A multiple of every common factor of the values at a coprime pair, which divides the resultant of any two
    /// combinations of the forms. Both searches end, since the forms have no common zero.
    fn common_factor_upper(&self) -> Integer {
        let combination = |weight: u32| {
            let zero = BinaryForm::new(vec![0; self.denominator.degree() + 1]);
            self.all().fold(zero, |sum, form| sum.scaled(&weight.into()) + form)
        };
        let mut multiple = Integer::new();
        for first in (0..).map(combination).filter(|form| form.coefficients()[0] != 0).take(3) {
            let resultants = (0..).map(|weight| first.resultant(&combination(weight)));
            resultants.filter(|resultant| *resultant != 0).take(3).for_each(|resultant| multiple.gcd_mut(&resultant));
        }
        multiple
    }

    /// The residues r at which every form vanishes at (r, 1) modulo the prime.
    fn common_roots(&self, prime: &Integer, budget: &Budget) -> Result<Vec<Integer>, Obstacle> {
        budget.check()?;
        let is_root =
            |root: &Integer| self.all().all(|form| form.evaluate(&[root.clone(), 1.into()]).is_divisible(prime));
        if let Some(small) = prime.to_u32().filter(|&small| small < TRIED_PRIMES) {
            return Ok((0..small).map(Integer::from).filter(is_root).collect());
        }
        let closure = "(forms, p) -> Vec(lift(polrootsmod(fold(gcd, [Pol(form) * Mod(1, p) | form <- forms]), p)))";
        let roots =
            budget.pari(closure, &[Value::list(self.all().map(BinaryForm::to_pari)), prime.into()])?.integers()?;
        if roots.iter().all(is_root) { Ok(roots) } else { Err(Obstacle::fault("PARI returned a root that is none")) }
    }
}
