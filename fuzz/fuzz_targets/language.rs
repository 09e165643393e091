//! Any text is refused with a valid span, or read as a problem that prints, reads back the same, and is reduced.
//!
//!     mkdir -p fuzz/corpus/language
//!     cargo fuzz run -s none language fuzz/corpus/language fuzz/seeds -- -dict=fuzz/language.dict -max_total_time=600
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| ellog::internals::check_reading(text));
