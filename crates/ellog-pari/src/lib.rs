//! Safe, interruptible calls into PARI.
//!
//! A call applies a GP closure, written in the caller's source, to rational numbers and nested
//! lists of them. No text from a user reaches GP. PARI runs on one thread of its own, and calls
//! from several threads take turns. Its factorisations are proved, and it prints nothing.
//! After an interrupt it is started afresh.
//!
//! ```
//! use ellog_pari::{Value, call};
//! let primes = call("n -> factor(n)[,1]~", &[Value::from(360i64)], &|| false).unwrap();
//! assert_eq!(primes.integers().unwrap(), [2, 3, 5]);
//! ```

mod fork;
mod server;
mod value;

pub use fork::{Side, fork_alone};
pub use server::{Object, time_spent, version};
pub use value::Value;

/// Why a call gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("PARI was interrupted")]
    Interrupted,
    #[error("PARI failed: {0}")]
    Failed(String),
    #[error("PARI returned something of an unexpected shape")]
    Shape,
}

/// Applies `closure`, which must return a rational number or nested vectors of them.
///
/// `stop` is asked every few milliseconds whether to give up.
pub fn call(closure: &'static str, arguments: &[Value], stop: &dyn Fn() -> bool) -> Result<Value, Error> {
    server::request(closure, None, arguments, false, stop)?.value()
}

impl Object {
    /// Like [`call`], but the result, of any type, stays inside PARI.
    pub fn new(closure: &'static str, arguments: &[Value], stop: &dyn Fn() -> bool) -> Result<Self, Error> {
        server::request(closure, None, arguments, true, stop)?.object()
    }

    /// Like [`call`], with this object as the first argument.
    pub fn call(&self, closure: &'static str, arguments: &[Value], stop: &dyn Fn() -> bool) -> Result<Value, Error> {
        server::request(closure, Some(self), arguments, false, stop)?.value()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn still_works() {
        let half = call("(a, b) -> [a / b, []]", &[(-1i64).into(), 2i64.into()], &|| false);
        assert_eq!(half.unwrap().to_string(), "[-1/2,[]]");
    }

    #[test]
    fn an_error_is_returned() {
        assert!(matches!(call("n -> 1 / n", &[0i64.into()], &|| false), Err(Error::Failed(_))));
        assert_eq!(call("() -> Pi", &[], &|| false), Err(Error::Shape));
        still_works();
    }

    #[test]
    fn an_endless_call_is_interrupted() {
        for _ in 0..20 {
            assert_eq!(call("() -> my(n = 1); while(1, factor(n++))", &[], &|| true), Err(Error::Interrupted));
            still_works();
        }
    }

    #[test]
    fn an_interrupt_leaves_no_state_but_objects_come_back() {
        let curve = Object::new("a -> ellinit(a)", &[Value::list([0i64, 17])], &|| false).unwrap();
        let endless = "() -> addprimes(10^20 + 39); \\\\ A comment.\n while(1, )";
        let start = time_spent();
        let stop = || time_spent() - start > std::time::Duration::from_millis(30);
        assert_eq!(call(endless, &[], &stop), Err(Error::Interrupted));
        assert_eq!(call("() -> #addprimes()", &[], &|| false).unwrap().small(), Ok(0));
        assert_eq!(curve.call("E -> ellglobalred(E)[1]", &[], &|| false).unwrap().small(), Ok(10404));
    }

    #[test]
    fn the_stack_grows() {
        let length = call("n -> #vector(n, i, i^2)", &[1_000_000i64.into()], &|| false);
        assert_eq!(length.unwrap().small(), Ok(1_000_000));
        still_works();
    }

    #[test]
    fn an_object_outlives_other_calls() {
        let curve = Object::new("a -> ellinit(a)", &[Value::list([0i64, 17])], &|| false).unwrap();
        still_works();
        let conductor = curve.call("E -> ellglobalred(E)[1]", &[], &|| false);
        assert_eq!(conductor.unwrap().small(), Ok(10404));
    }
}
