//! A routine as source text. The languages differ only in spelling.

mod expression;
mod text;

use crate::builder::{Data, Statement};
use crate::expr::{Operation, Type};
use crate::{Language, Name, Routine};

use text::{WIDTH, broken, commented};

struct Printer<'a> {
    routine: &'a Routine,
    name: &'a str,
    language: Language,
    out: String,
}

impl Routine {
    /// A whole source file, under a comment with the lines of `header`. Any text is safe there.
    pub fn source(&self, name: &Name, header: &str) -> String {
        let (name, language) = (name.text.as_str(), name.language);
        let mut printer = Printer { routine: self, name, language, out: String::new() };
        for line in header.lines().flat_map(|line| commented(line, WIDTH)) {
            printer.line(0, &line);
        }
        printer.line(0, "");
        match language {
            Language::C => printer.open_c(),
            Language::Rust => printer.open_rust(),
        }
        printer.block(&self.body, 1);
        printer.line(0, "}");
        printer.out
    }
}

impl Printer<'_> {
    fn is_c(&self) -> bool {
        self.language == Language::C
    }

    fn line(&mut self, depth: usize, text: &str) {
        self.out += &format!("{}{text}\n", "    ".repeat(depth));
    }

    /// Code that may be too long for a line.
    fn code(&mut self, depth: usize, text: &str) {
        for (i, line) in broken(text, WIDTH.saturating_sub(4 * depth + 4)).iter().enumerate() {
            self.line(depth + usize::from(i > 0), line);
        }
    }

    fn open_c(&mut self) {
        let (name, operations) = (self.name, self.routine.uses().operations);
        self.line(0, "#include <math.h>\n");
        let (real, word) = (("double", "real"), ("unsigned long long", "bits"));
        let casts =
            [(Operation::Bits, "bits", real, word), (Operation::FromBits, "real", word, real)];
        for (operation, suffix, (from, source), (to, target)) in casts {
            if operations.contains(&operation) {
                self.line(0, &format!("static {to} {name}_{suffix}({from} {source}) {{"));
                self.line(
                    1,
                    &format!(
                        "const union {{ {from} {source}; {to} {target}; }} same = {{{source}}};"
                    ),
                );
                self.line(1, &format!("return same.{target};\n}}\n"));
            }
        }
        self.line(0, &format!("double {name}(double x) {{"));
    }

    fn open_rust(&mut self) {
        self.line(
            0,
            "// Constants are exact, comparisons must catch NaN, and a formula may repeat itself.",
        );
        self.line(0, "#[allow(clippy::eq_op, clippy::if_same_then_else)]");
        self.line(0, "#[allow(clippy::approx_constant, clippy::excessive_precision)]");
        self.line(0, "#[allow(clippy::manual_range_contains, clippy::neg_cmp_op_on_partial_ord)]");
        if self.name.contains(char::is_uppercase) || self.name.contains("__") {
            self.line(0, "#[allow(non_snake_case)]");
        }
        self.line(0, &format!("pub fn {}(x: f64) -> f64 {{", self.name));
        for function in self.routine.calls().iter().filter(|f| f.method().is_none()) {
            let second = if function.op().arity() == Some(2) { ", b: f64" } else { "" };
            self.line(1, "unsafe extern \"C\" {");
            self.line(2, &format!("safe fn {}(a: f64{second}) -> f64;", function.op().name()));
            self.line(1, "}");
        }
    }

    fn block(&mut self, block: &[Statement], depth: usize) {
        let variables = &self.routine.variables;
        for (position, statement) in block.iter().enumerate() {
            match statement {
                Statement::Comment(text) => {
                    if position > 0 {
                        self.line(0, "");
                    }
                    for line in commented(text, WIDTH.saturating_sub(4 * depth)) {
                        self.line(depth, &line);
                    }
                }
                Statement::Table(table) => self.table(&self.routine.tables[*table], depth),
                Statement::Let(variable, value) => {
                    let variable = &variables[*variable];
                    let (name, value) = (&variable.name, self.expression(value));
                    let declaration = match (self.language, variable.kind, variable.mutable) {
                        (Language::Rust, _, false) => "let",
                        (Language::Rust, _, true) => "let mut",
                        (Language::C, _, true) => "double",
                        (Language::C, Type::Real, _) => "const double",
                        (Language::C, Type::Word, _) => "const unsigned long long",
                        (Language::C, Type::Test, _) => "const int",
                    };
                    self.code(depth, &format!("{declaration} {name} = {value};"));
                }
                Statement::Assign(variable, value) => {
                    let text = self.assignment(*variable, value);
                    self.code(depth, &format!("{} {text};", variables[*variable].name));
                }
                Statement::If(test, inner) => {
                    let test = self.expression(test);
                    let test = if self.is_c() { format!("({test})") } else { test };
                    self.code(depth, &format!("if {test} {{"));
                    self.block(inner, depth + 1);
                    self.line(depth, "}");
                }
                Statement::Return(value) if depth == 1 && !self.is_c() => {
                    self.code(depth, &self.expression(value));
                }
                Statement::Return(value) => {
                    self.code(depth, &format!("return {};", self.expression(value)));
                }
            }
        }
    }

    fn table_name(&self, table: &Data) -> String {
        if self.is_c() { table.name.clone() } else { table.name.to_uppercase() }
    }

    fn table(&mut self, table: &Data, depth: usize) {
        let (name, height, width) = (self.table_name(table), table.rows.len(), table.rows[0].len());
        let (head, open, close) = match (self.language, width) {
            (Language::C, 1) => (format!("static const double {name}[{height}]"), '{', '}'),
            (Language::C, _) => {
                (format!("static const double {name}[{height}][{width}]"), '{', '}')
            }
            (Language::Rust, 1) => (format!("static {name}: [f64; {height}]"), '[', ']'),
            (Language::Rust, _) => (format!("static {name}: [[f64; {width}]; {height}]"), '[', ']'),
        };
        let list =
            |row: &[f64]| row.iter().map(|x| self.literal(*x)).collect::<Vec<_>>().join(", ");
        if width == 1 {
            let values = list(&table.rows.concat());
            return self.code(depth, &format!("{head} = {open}{values}{close};"));
        }
        let rows: Vec<String> = table.rows.iter().map(|row| list(row)).collect();
        self.line(depth, &format!("{head} = {open}"));
        rows.iter().for_each(|row| self.code(depth + 1, &format!("{open}{row}{close},")));
        self.line(depth, &format!("{close};"));
    }
}
