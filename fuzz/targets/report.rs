#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| paso::fuzzing::report(bytes));
