//! Any text is an error, or rules that print and read back.
#![no_main]

use rules_sound::Rule;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match Rule::read("fuzz", text) {
        Err(error) => assert!(!error.to_string().is_empty()),
        Ok(rules) => {
            for printed in rules.iter().map(Rule::to_string) {
                // A hexadecimal number can be much longer in decimal.
                match Rule::read("fuzz", &printed) {
                    Ok(again) => assert_eq!(again.len(), 1),
                    Err(error) => assert!(printed.len() > 2000, "{error}"),
                }
            }
        }
    }
});
