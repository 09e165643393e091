//! Cremona's and the LMFDB's labels of elliptic curves, looked up in PARI's `elldata`.

use ellog_pari::Value;
use rug::Integer;

use crate::{
    Error,
    base::{budget::Budget, error::Obstacle},
};

/// Cremona's tables end below this conductor.
const CONDUCTOR_LIMIT: u64 = 500_000;

/// The coefficients of the curve whose label is the whole text, perhaps in quotes. `None` if it is no label.
pub(super) fn look_up(text: &str) -> Option<Result<[Integer; 5], Error>> {
    let text = text.trim();
    let text = ["LMFDB", "Cremona"].iter().find_map(|table| text.strip_prefix(table)).unwrap_or(text).trim();
    let text = ['"', '\''].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text);
    let (conductor, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit())?);
    let (is_lmfdb, rest) = rest.strip_prefix('.').map_or((false, rest), |rest| (true, rest));
    let (class, number) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len()));
    let is_label = conductor.len() >= 2 && (1..=3).contains(&class.len()) && number.bytes().all(|b| b.is_ascii_digit());
    is_label.then(|| Label { text, conductor, is_lmfdb, class, number }.coefficients())
}

/// 389a1, or in the LMFDB's style 389.a1. It may lack its number.
struct Label<'a> {
    text: &'a str,
    conductor: &'a str,
    is_lmfdb: bool,
    class: &'a str,
    number: &'a str,
}

impl Label<'_> {
    fn coefficients(&self) -> Result<[Integer; 5], Error> {
        let text = format!("{:.40}", self.text);
        if self.number.is_empty() {
            return Err(Error::new(format!(
                "{text} is the label of an isogeny class; name one curve, such as {text}1"
            )));
        }
        let conductor = self.conductor.parse().ok().filter(|conductor| (1..CONDUCTOR_LIMIT).contains(conductor));
        let conductor = conductor.ok_or_else(|| {
            Error::new(format!(
                "labels are known for conductors below {CONDUCTOR_LIMIT}; give the coefficients of {text}"
            ))
        })?;
        let curves = table(conductor).map_err(|obstacle| Error::new(format!("cannot look up {text}: {obstacle}")))?;
        let curves = curves.ok_or_else(|| {
            Error::new(format!(
                "the label {text} needs PARI's package elldata, which is not installed; install it (on Debian and \
                 Ubuntu: apt install pari-elldata), or give the coefficients [a1,a2,a3,a4,a6]"
            ))
        })?;
        let is_named = |curve: &&Entry| {
            let [class, number] = if self.is_lmfdb { curve.lmfdb } else { curve.cremona };
            self.number.parse() == Ok(number) && [self.present_class(), self.old_class()].contains(&Some(class))
        };
        match curves.iter().filter(is_named).collect::<Vec<_>>()[..] {
            [] => Err(Error::new(format!("no curve has the label {text}"))),
            [curve] => Ok(curve.coefficients.clone()),
            _ => Err(Error::new(format!(
                "{text} names one curve in Cremona's old labels and another in the present ones; write the present \
                 label in lower case, or give the coefficients"
            ))),
        }
    }

    /// The letters are the digits of the class in base 26, with no leading zero: a, …, z, ba, bb, …
    fn present_class(&self) -> Option<u32> {
        let digits: Vec<u32> = self.class.bytes().map(|letter| (letter.to_ascii_lowercase() - b'a').into()).collect();
        (!matches!(digits[..], [0, _, ..])).then(|| digits.iter().fold(0, |class, digit| 26 * class + digit))
    }

    /// Cremona's old labels run A, …, Z, AA, BB, …, ZZ, AAA, …
    fn old_class(&self) -> Option<u32> {
        let (&first, rest) = self.class.as_bytes().split_first()?;
        let is_old = !self.is_lmfdb && first.is_ascii_uppercase() && rest.iter().all(|&letter| letter == first);
        is_old.then(|| 26 * rest.len() as u32 + u32::from(first - b'A'))
    }
}

/// A curve with its class and its number in each of the two orders.
struct Entry {
    cremona: [u32; 2],
    lmfdb: [u32; 2],
    coefficients: [Integer; 5],
}

/// The curves of a conductor. `None` if `elldata` is not installed.
fn table(conductor: u64) -> Result<Option<Vec<Entry>>, Obstacle> {
    let reply = Budget::default().pari(include_str!("tables.gp"), &[conductor.into()])?;
    let [is_installed, rows] = reply.tuple()?;
    let entry = |row: &Value| {
        let [class, number, lmfdb_class, lmfdb_number, coefficients] = row.tuple()?;
        Ok(Entry {
            cremona: [class.small()?, number.small()?],
            lmfdb: [lmfdb_class.small()?, lmfdb_number.small()?],
            coefficients: coefficients.integers()?.try_into().map_err(|_| ellog_pari::Error::Shape)?,
        })
    };
    let entries = rows.items()?.iter().map(entry).collect::<Result<_, Obstacle>>()?;
    Ok((is_installed.small::<u32>()? == 1).then_some(entries))
}
