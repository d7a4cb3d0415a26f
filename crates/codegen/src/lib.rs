//! One description of floating-point code, run or written as C or Rust.
