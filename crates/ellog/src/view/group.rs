//! The Mordell–Weil group: torsion, rank and saturation.

use ellog_arb::Ball;

use super::{
    document::Block,
    writer::{Writer, indexed},
};
use crate::{
    Hypothesis,
    elliptic::mordell_weil::{GroupRecord, RankProof, SaturationRecord},
};

/// Longer lists of primes are cut short; the certificate has them all.
const ROWS_SHOWN: usize = 10;
const PAIRING_RANK_SHOWN: usize = 6;

impl Writer<'_> {
    pub fn group(&mut self, group: &GroupRecord) {
        let (notes, rank) = (&group.notes, group.generators.len());
        self.step("The Mordell–Weil group");
        let mut opening = String::new();
        if let Some(reductions) = &notes.reductions {
            opening = format!(
                "$E$ has conductor ${}$ and root number ${:+}$. ",
                self.number(&reductions.conductor),
                reductions.root_number
            );
        }
        let structure: Vec<String> = notes.torsion_structure.iter().map(|order| format!("ℤ/{order}")).collect();
        let points = group
            .torsion
            .iter()
            .zip(1..)
            .map(|(point, index)| format!("${} = {}$", indexed('T', index), self.pair(point)));
        self.paragraph(match &structure[..] {
            [] => format!("{opening}The torsion group of $E(ℚ)$ is trivial."),
            _ => format!(
                "{opening}The torsion group of $E(ℚ)$ is ${}$: the origin $O$ and {}.",
                structure.join(" × "),
                points.collect::<Vec<_>>().join(", ")
            ),
        });
        let upper = self.rank_bound(group);
        if rank == 0 {
            return self.paragraph(format!("{upper} So $E(ℚ)$ is its torsion group."));
        }
        let regulator = self.about(&notes.span.regulator, 6);
        let lower = match rank {
            1 => "This point has infinite order, since its canonical height $ĥ(P) = lim h(x(2ⁿP))/4ⁿ$ is not 0:"
                .to_owned(),
            _ => format!(
                "These points are independent, since their regulator, about ${regulator}$, is not 0. Here $ĥ(P) \
                 = lim h(x(2ⁿP))/4ⁿ$ is the canonical height."
            ),
        };
        self.paragraph(format!("{upper} {lower}"));
        self.generators(&group.generators, &notes.span.heights());
        if (2..=PAIRING_RANK_SHOWN).contains(&rank) {
            let row = |row: &Vec<Ball>| Vec::from_iter(row.iter().map(|entry| self.about(entry, 6))).join(", ");
            let rows: Vec<String> = notes.span.pairing.iter().map(|entries| format!("({})", row(entries))).collect();
            self.paragraph("The matrix of their height pairing has the rows");
            self.add(Block::List(rows));
        }
        if let Some(saturation) = &group.saturation {
            self.saturation(saturation, group);
        }
    }

    pub fn generators(&mut self, points: &[[String; 2]], heights: &[String]) {
        let row = |((point, height), index)| {
            vec![
                format!("${}$", indexed('P', index)),
                format!("${}$", self.pair(point)),
                format!("${}$", self.number(height)),
            ]
        };
        self.table(&["", "point", "$ĥ$"], points.iter().zip(heights).zip(1..).map(row).collect::<Vec<_>>());
    }

    fn rank_bound(&self, group: &GroupRecord) -> String {
        let rank = group.generators.len();
        let at_most = if rank == 0 { "0".to_owned() } else { format!("at most {rank}") };
        // The ball of the value may be wide, so its digits are not claimed for the value itself.
        let sum = group.notes.leading.as_ref().map_or(String::new(), |(_, value)| {
            format!(" The terms that were added give about ${}$.", self.about(value, 4))
        });
        let class_groups = match self.answer.standing.assumes.contains(&Hypothesis::Grh) {
            true => "Its class groups rest on GRH.",
            false => "It does not rest on GRH.",
        };
        match group.rank_proof {
            RankProof::TwoDescent { .. } if group.notes.is_listed => format!(
                "$E$ has no rational point of order 2, and each class of its 2-Selmer group has a reduced integer \
                 quartic [@CFS]. A 2-descent lists these: each is in the class of a known point, or has no point over \
                 some $p$-adic field. So the rank is {at_most}."
            ),
            RankProof::TwoDescent { isogeny } => {
                let curve = if isogeny == 0 { "" } else { ", on a curve isogenous to $E$," };
                format!("A 2-descent with the Cassels pairing{curve} shows that the rank is {at_most}. {class_groups}")
            }
            RankProof::ThreeDescent => {
                format!("A descent by 3-isogeny shows that the rank is {at_most}. {class_groups}")
            }
            RankProof::LValue => format!(
                "With a proved bound on the tail of its series, $L(E, 1)$ is not 0, so the rank is 0 \
                 [@Kolyvagin].{sum}"
            ),
            RankProof::LDerivative => format!(
                "The sign of the functional equation is $−1$, and with a proved bound on the tail of its series, \
                 $L′(E, 1)$ is not 0. So the rank is 1 [@GZ] [@Kolyvagin].{sum}"
            ),
            RankProof::Bsd => format!(
                "The Taylor coefficient of order {rank} of $L(E, s)$ at $s = 1$ is not 0. Under the \
                 conjecture of Birch and Swinnerton-Dyer, the rank is therefore {at_most}.{sum}"
            ),
            RankProof::Assumed => {
                "By assumption, the given points generate $E(ℚ)$ modulo torsion; we use a reduced basis of their span."
                    .into()
            }
        }
    }

    fn saturation(&mut self, saturation: &SaturationRecord, group: &GroupRecord) {
        self.step("Saturation");
        let Some(bound) = &saturation.notes else { return };
        let places = |value: &Ball| (4 - value.magnitude_bits().min(0) * 3 / 10) as u32;
        let regulator = &group.notes.span.regulator;
        let bad_primes = group.notes.reductions.iter().flat_map(|reductions| &reductions.bad_primes);
        let numbers: Vec<String> = bad_primes
            .filter(|bad| bad.tamagawa > 1)
            .map(|bad| format!("{} at ${}$", bad.tamagawa, self.number(&bad.prime)))
            .collect();
        let numbers =
            if numbers.is_empty() { "all 1".to_owned() } else { format!("{}, and 1 elsewhere", numbers.join(", ")) };
        let has_two_components =
            group.notes.reductions.iter().any(|reductions| reductions.minimal.image.has_two_components());
        let conclusion = match saturation.primes.is_empty() {
            true => "There is no such prime, so the points are a basis.",
            false => {
                "For each such prime $p$, the span of the points and the torsion, taken modulo $p$, embeds in \
                 the product of the groups $E(𝔽ₗ)/p$ for the primes $l$ below. So $p$ does not divide the index, \
                 and the points are a basis."
            }
        };
        self.paragraph(format!(
            "On the minimal model, a point of infinite order on the identity component with nonsingular reduction \
             everywhere has $ĥ ≥ λ = {}$ [@CS]. The Tamagawa numbers are {numbers}, and $E(ℝ)$ has {}. Take the \
             $r = {}$ highest powers of each prime in these numbers: their product $I = {}$ bounds the index of such \
             points in the span. The regulator is at most $G = {}$, and Hermite's constant has $γʳ ≤ {}$. So a prime \
             that divides the index of the span in $E(ℚ)$ divides $I$, or is at most [@Siksek]",
            self.lower(&bound.height_lower, places(&bound.height_lower)),
            if has_two_components { "2 components" } else { "1 component" },
            group.generators.len(),
            self.number(&bound.component_index),
            self.upper(regulator, places(regulator)),
            self.upper(&bound.hermite_power, 4),
        ));
        self.display(format!("I·√(G·γʳ/λʳ) ≤ {}.", saturation.index_bound));
        self.paragraph(conclusion);
        let list = |witnesses: &[u32]| witnesses.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
        let mut rows: Vec<Vec<String>> =
            saturation.primes.iter().map(|entry| vec![entry.prime.to_string(), list(&entry.witnesses)]).collect();
        if rows.len() > ROWS_SHOWN {
            rows.splice(
                ROWS_SHOWN - 2..rows.len() - 1,
                [vec!["…".into(), format!("{} more primes", rows.len() + 1 - ROWS_SHOWN)]],
            );
        }
        if !rows.is_empty() {
            self.table(&["$p$", "$l$"], rows);
        }
    }
}
