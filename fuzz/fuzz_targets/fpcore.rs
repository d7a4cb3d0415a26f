//! Any text is an error, or a function that prints and reads back.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let definitions = lang::read(&format!("(FPCore {text}")).into_iter().flatten();
    for f in definitions.filter_map(|it| it.function.ok()) {
        let printed = f.body.fpcore(&f.arguments).to_string();
        match lang::fpcore::parse_term(&printed, &f.arguments) {
            Ok(term) => assert_eq!(term.fpcore(&f.arguments).to_string(), printed),
            Err(error) => assert_eq!(error.kind(), lang::ErrorKind::Limit, "{error}"),
        }
    }
});
