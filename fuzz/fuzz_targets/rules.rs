//! Any text is an error, or rules that print and read back.
#![no_main]

use rules_sound::Rule;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Rule::read("fuzz", text) {
        Err(error) => assert!(!error.to_string().is_empty()),
        Ok(rules) => {
            for printed in rules.iter().map(Rule::to_string) {
                assert_eq!(Rule::read("fuzz", &printed).map(|again| again.len()), Ok(1));
            }
        }
    }
});
