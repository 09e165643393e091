//! The works that a proof may cite.

const REFERENCES: [(&str, &str); 19] = [
    (
        "AKMMMP",
        "S. Y. An, S. Y. Kim, D. C. Marshall, S. H. Marshall, W. G. McCallum and A. R. Perlis, Jacobians of genus one \
         curves, J. Number Theory 90 (2001), 304–315.",
    ),
    (
        "Arb",
        "F. Johansson, Arb: efficient arbitrary-precision midpoint-radius interval arithmetic, IEEE Trans. \
         Comput. 66 (2017).",
    ),
    (
        "BEG",
        "A. Bérczes, J.-H. Evertse and K. Győry, Effective results for hyper- and superelliptic equations over \
         number fields, Publ. Math. Debrecen 82 (2013), Proposition 3.10.",
    ),
    (
        "CFS",
        "J. Cremona, T. Fisher and M. Stoll, Minimisation and reduction of 2-, 3- and 4-coverings of elliptic curves, \
         Algebra Number Theory 4 (2010).",
    ),
    ("Cremona", "J. Cremona, Classical invariants and 2-descent on elliptic curves, J. Symbolic Comput. 31 (2001)."),
    (
        "CS",
        "J. Cremona and S. Siksek, Computing a lower bound for the canonical height on elliptic curves over $ℚ$, \
         ANTS VII (2006).",
    ),
    (
        "David",
        "S. David, Minorations de formes linéaires de logarithmes elliptiques, Mém. Soc. Math. France 62 (1995).",
    ),
    ("Friedman", "E. Friedman, Analytic formulas for the regulator of a number field, Invent. Math. 98 (1989)."),
    ("Hanrot", "G. Hanrot, Solving Thue equations without the full unit group, Math. Comp. 69 (2000)."),
    ("GZ", "B. Gross and D. Zagier, Heegner points and derivatives of L-series, Invent. Math. 84 (1986), 225–320."),
    (
        "HH",
        "L. Hajdu and T. Herendi, Explicit bounds for the solutions of elliptic equations with rational \
         coefficients, J. Symbolic Comput. 25 (1998).",
    ),
    (
        "KM",
        "R. von Känel and B. Matschke, Solving S-unit, Mordell, Thue, Thue–Mahler and generalized \
         Ramanujan–Nagell equations via Shimura–Taniyama conjecture, arXiv:1605.06079.",
    ),
    ("Kolyvagin", "V. A. Kolyvagin, Euler systems, The Grothendieck Festschrift II, Birkhäuser, 1990."),
    ("Mordell", "L. J. Mordell, Diophantine equations, Academic Press, 1969."),
    ("PARI", "The PARI Group, PARI/GP, Université de Bordeaux."),
    (
        "PZGH",
        "A. Pethő, H. G. Zimmer, J. Gebel and E. Herrmann, Computing all S-integral points on elliptic curves, \
         Math. Proc. Cambridge Philos. Soc. 127 (1999).",
    ),
    (
        "SdW",
        "R. J. Stroeker and B. M. M. de Weger, Solving elliptic Diophantine equations: the general cubic case, \
         Acta Arith. 87 (1999).",
    ),
    ("Siksek", "S. Siksek, Infinite descent on elliptic curves, Rocky Mountain J. Math. 25 (1995), 1501–1538."),
    (
        "Tzanakis",
        "N. Tzanakis, Solving elliptic Diophantine equations by estimating linear forms in elliptic logarithms. \
         The case of quartic equations, Acta Arith. 75 (1996), 165–190.",
    ),
];

/// The reference as marked-up text.
pub(super) fn reference(key: &str) -> &'static str {
    REFERENCES.iter().find(|(known, _)| *known == key).map(|(_, text)| *text).expect("only our own keys are cited")
}
