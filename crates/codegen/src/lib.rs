//! One description of floating-point code, which can be run, or written as C or Rust.
//!
//! All three do the same operations in the same order, so they agree bit for bit, as far as their
//! math libraries do.
//!
//! ```
//! use codegen::{Builder, Language, Name};
//!
//! let (mut code, x) = Builder::new();
//! let square = code.bind("square", &x * &x);
//! code.give(square + 1.0);
//! let routine = code.finish();
//! assert_eq!(routine.run(3.0), 10.0);
//! let name = Name::new("f", Language::C).unwrap();
//! assert!(routine.source(&name, "x² + 1").contains("return square + 1.0;"));
//! ```

mod builder;
mod expr;
mod library;
mod name;
mod print;
mod run;

pub use builder::{Builder, Routine, Table};
pub use expr::{Real, Test, Word};
pub use library::Library;
pub use name::{BadName, Language, Name};
pub use run::Trace;
