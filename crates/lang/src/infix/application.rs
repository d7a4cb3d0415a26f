//! What starts with a word: variables, constants, calls, `if` and `let`.

use super::lexer::{Keyword, Lexeme, Spelling, Symbol};
use super::parser::Parser;
use super::vocabulary::{self, Meaning};
use crate::error::{Fault, Parsed, clipped, quoted, suggestion};
use crate::fpcore::wrong_count;
use crate::{Op, Sort, Term, limits};

impl<'a> Parser<'a> {
    fn at_bracket(&self) -> bool {
        matches!(self.symbol(), Some(Symbol::Open(')' | ']' | '}')))
    }

    fn variable(&self, name: &str, spelling: Spelling) -> Option<Term> {
        if matches!(spelling, Spelling::Library | Spelling::NumPy) {
            return None;
        }
        let bound = self.bound.get(name).and_then(|values| values.last().cloned());
        bound.or_else(|| self.arguments.iter().position(|known| known == name).map(Term::var))
    }

    /// What the name just taken stands for. Before a bracket a function wins; elsewhere a variable.
    pub fn named(&mut self, name: &'a str, spelling: Spelling) -> Parsed<Term> {
        let variable = self.variable(name, spelling);
        if !self.at_bracket()
            && let Some(variable) = variable
        {
            return Ok(variable);
        }
        if self.may_call && spelling == Spelling::Plain && matches!(name, "f" | "thefunc") {
            return self.call(name, Meaning::Operator(Op::Call));
        }
        if let Some(meaning) = vocabulary::function(name, spelling)
            && (self.at_bracket() || vocabulary::applies_bare(name, meaning))
        {
            return self.call(name, meaning);
        }
        match variable.or_else(|| vocabulary::constant(name, spelling)) {
            Some(term) => Ok(term),
            None => self.new_variable(name, spelling),
        }
    }

    fn new_variable(&mut self, name: &str, spelling: Spelling) -> Parsed<Term> {
        let span = self.span_from(self.at - 1);
        let is_qualified = matches!(spelling, Spelling::Library | Spelling::NumPy);
        // `x(1 - x)` is a product because x also stands alone; `sine(x)` is not.
        if is_qualified || (self.at_bracket() && (self.declared || !self.bare_names.contains(name)))
        {
            let mut hint = suggestion(name, vocabulary::function_names());
            if name.chars().count() == 1 {
                hint = format!("; for a product, write `{name}*(…)`");
            }
            return Err(Fault::syntax(&span, format!("unknown function {}{hint}", quoted(name))));
        }
        if self.declared {
            let known = clipped(&self.arguments.join(", "), 60);
            let hint = match known.as_str() {
                "" => String::from(": expected a constant"),
                _ => format!(": the arguments are {known}"),
            };
            return Err(Fault::syntax(&span, format!("unknown variable {}{hint}", quoted(name))));
        }
        if let Some(reading) = self.run_together(name).filter(|_| spelling == Spelling::Plain) {
            let message = format!(
                "{} is ambiguous: write `{reading}`, or start with `f({name}, …) =` for a variable",
                quoted(name)
            );
            return Err(Fault::syntax(&span, message));
        }
        if self.arguments.len() == limits::ARGUMENTS {
            return Err(limits::exceeded(&span, limits::ARGUMENTS, "arguments"));
        }
        self.arguments.push(name.to_owned());
        Ok(Term::var(self.arguments.len() - 1))
    }

    /// The other reading of a name such as `sinx`, `pix` or, beside x and y, `xy`.
    fn run_together(&self, name: &str) -> Option<String> {
        let (split, _) = name.char_indices().last().filter(|_| name.len() <= 12)?;
        let (front, last) = name.split_at(split);
        let stem = front.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_function = |name| {
            vocabulary::function(name, Spelling::Plain)
                .is_some_and(|meaning| vocabulary::applies_bare(name, meaning))
        };
        let is_letter = |name: &str| name.chars().count() == 1 && self.bare_names.contains(name);
        if last != "x" && !is_letter(last) {
            None
        } else if is_function(front) {
            Some(format!("{front}({last})"))
        } else if is_function(stem) {
            Some(format!("{stem}({}{last})", &front[stem.len()..]))
        } else {
            let is_product = front == "pi" || (is_letter(front) && is_letter(last));
            is_product.then(|| format!("{front}*{last}"))
        }
    }

    /// `sin(x)`, `sin^2(x)` or `sin 2x`, after the name.
    fn call(&mut self, name: &str, meaning: Meaning) -> Parsed<Term> {
        let start = self.at - 1;
        let head = self.span_from(start);
        if let Meaning::Ambiguous(one, other) = meaning {
            return Err(self.ambiguous(start, one, other));
        }
        let exponent = match self.eat(Symbol::Caret) {
            true => Some(self.nested(Self::function_exponent)?),
            false => None,
        };
        let first = self.at;
        let operands = match self.symbol() {
            Some(Symbol::Open(close)) if self.at_bracket() => {
                self.at += 1;
                self.enclosed(Symbol::Close(close), Self::operands)?
            }
            _ if self.at_factor() || matches!(self.peek().lexeme, Lexeme::Number(_)) => {
                vec![(first, self.nested(|parser| parser.bare_operand(name, start))?)]
            }
            _ => return Err(self.expected(&format!("`(` after {}", quoted(name)))),
        };
        let arity = match meaning {
            Meaning::Operator(Op::Call) => self.arguments.len(),
            _ => meaning.arity(),
        };
        if operands.len() > arity {
            self.check_surplus(name, meaning, start, &operands)?;
        }
        let operands: Vec<Term> = operands.into_iter().map(|(_, term)| term).collect();
        for (position, operand) in operands.iter().enumerate() {
            let is_test = meaning == Meaning::Operator(Op::If) && position == 0;
            let sort = if is_test { Sort::Boolean } else { Sort::Real };
            operand.expect_sort(sort, &self.span_from(first))?;
        }
        let cost = if matches!(meaning, Meaning::Formula(..)) { 10 } else { operands.len() };
        self.allowance.spend(cost, &head)?;
        let value = match meaning {
            Meaning::Operator(Op::Call) => crate::fpcore::spread(Op::Call, arity, &operands),
            _ => meaning.apply(&operands),
        };
        let value = value.ok_or_else(|| wrong_count(name, arity, operands.len(), &head))?;
        match exponent {
            Some(exponent) if exponent == Term::from(-1) => {
                let operand = self.text_from(first);
                let operand =
                    if operand.starts_with('(') { operand } else { format!("({operand})") };
                Err(self.ambiguous(
                    start,
                    &format!("arc{name}{operand}"),
                    &format!("1/{name}{operand}"),
                ))
            }
            Some(exponent) => self.apply(Op::Pow, [value, exponent], start),
            None => Ok(value),
        }
    }

    /// The exponent in `sin^2(x)` is one token or one bracket, lest it take the argument too.
    fn function_exponent(&mut self) -> Parsed<Term> {
        let start = self.at;
        let negative = self.eat(Symbol::Minus);
        let exponent = match &self.peek().lexeme {
            Lexeme::Number(number) => {
                self.at += 1;
                Term::from(number.clone())
            }
            Lexeme::Symbol(Symbol::Open(close)) if self.at_bracket() => {
                self.at += 1;
                self.enclosed(Symbol::Close(*close), Self::expression)?
            }
            _ => return Err(self.expected("a number as the function's power")),
        };
        if negative { self.apply(Op::Neg, [exponent], start) } else { Ok(exponent) }
    }

    /// Each operand, with the position of its first token.
    fn operands(&mut self) -> Parsed<Vec<(usize, Term)>> {
        let mut operands = Vec::new();
        let mut more = !matches!(self.symbol(), Some(Symbol::Close(_)));
        while more {
            operands.push((self.at, self.expression()?));
            more = self.eat(Symbol::Comma);
        }
        Ok(operands)
    }

    fn at_function(&self) -> bool {
        let Lexeme::Name(name, spelling) = &self.peek().lexeme else { return false };
        self.variable(name, *spelling).is_none()
            && (vocabulary::function(name, *spelling).is_some()
                || (self.may_call && &**name == "f"))
    }

    /// The operand in `sin 2x cos x` runs up to the next function.
    fn bare_operand(&mut self, name: &str, start: usize) -> Parsed<Term> {
        let first = self.at;
        let mut operand = self.power()?;
        while matches!(self.peek().lexeme, Lexeme::Name(..)) && !self.at_function() {
            let factor = self.power()?;
            operand = self.apply(Op::Mul, [operand, factor], first)?;
        }
        let (end, inside) = (self.at, self.text_from(first));
        let operator = if self.eat(Symbol::Slash) { '/' } else { '*' };
        if (operator == '/' || self.eat(Symbol::Times) || self.at_bracket()) && !self.at_function()
        {
            let rest = self.skip(Self::signed)?;
            let one = format!("{name}({inside}){operator}{rest}");
            return Err(self.ambiguous(start, &one, &format!("{name}({inside}{operator}{rest})")));
        }
        self.at = end;
        Ok(operand)
    }

    /// Explains too many operands where the cause is a decimal comma or a logarithm's base.
    fn check_surplus(
        &self,
        name: &str,
        meaning: Meaning,
        start: usize,
        operands: &[(usize, Term)],
    ) -> Parsed<()> {
        if let Some(fault) = operands[1..].iter().find_map(|(at, _)| self.decimal_comma(at - 1)) {
            return Err(fault);
        }
        if let (Meaning::Operator(Op::Log), [(a, _), (b, _)]) = (meaning, operands) {
            let a = clipped(self.between(*a, b - 1), 60);
            let b = clipped(self.between(*b, self.at - 1), 60);
            let (one, other) =
                (format!("{name}({a})/{name}({b})"), format!("{name}({b})/{name}({a})"));
            return Err(self.ambiguous(start, &one, &other));
        }
        Ok(())
    }

    /// The error for token `at`, if it is a comma with digits right up against it on both sides.
    pub fn decimal_comma(&self, at: usize) -> Option<Fault> {
        let [before, comma, after] = self.tokens.get(at.checked_sub(1)?..at + 2)? else {
            return None;
        };
        let (whole, part) = (&self.text[before.span.clone()], &self.text[after.span.clone()]);
        let is_decimal = comma.lexeme == Lexeme::Symbol(Symbol::Comma)
            && (before.span.end, after.span.start) == (comma.span.start, comma.span.end)
            && whole.bytes().all(|byte| byte.is_ascii_digit())
            && part.starts_with(|c: char| c.is_ascii_digit());
        let (whole, part) = (clipped(whole, 30), clipped(part, 30));
        let other = match part.split('.').next() {
            Some(group) if group.len() == 3 && whole != "0" => {
                format!("a thousands separator (write `{whole}{part}`)")
            }
            _ => format!("a separator of two arguments (`{whole}, {part}`), which do not fit here"),
        };
        let message = format!(
            "the comma in `{whole},{part}` is ambiguous: \
             a decimal comma (write `{whole}.{part}`) or {other}"
        );
        is_decimal.then(|| Fault::syntax(&comma.span, message))
    }

    /// After `√` or `∛`.
    pub fn radical(&mut self, op: Op) -> Parsed<Term> {
        let start = self.at - 1;
        let operand = match self.symbol() {
            Some(Symbol::Open(close)) if self.at_bracket() => {
                self.at += 1;
                self.enclosed(Symbol::Close(close), Self::expression)?
            }
            _ => self.nested(Self::signed)?,
        };
        let is_open = !matches!(self.tokens[self.at - 1].lexeme, Lexeme::Symbol(_));
        if is_open && matches!(self.peek().lexeme, Lexeme::Name(..)) && self.is_attached() {
            let (name, inside) = (op.name(), self.text_from(start + 1));
            let factor = self.skip(Self::power)?;
            let one = format!("{name}({inside})*{factor}");
            return Err(self.ambiguous(start, &one, &format!("{name}({inside}*{factor})")));
        }
        self.apply(op, [operand], start)
    }

    /// `if c then a else b` or `if(c, a, b)`, after the `if`.
    pub fn conditional(&mut self) -> Parsed<Term> {
        let start = self.at - 1;
        if self.at_list()? {
            return self.call("if", Meaning::Operator(Op::If));
        }
        let test = self.expression()?;
        self.expect(Symbol::Keyword(Keyword::Then), "`then`")?;
        let yes = self.expression()?;
        self.expect(Symbol::Keyword(Keyword::Else), "`else`")?;
        let no = self.expression()?;
        self.apply(Op::If, [test, yes, no], start)
    }

    /// Whether a bracket follows that holds a comma of its own.
    fn at_list(&mut self) -> Parsed<bool> {
        let mut depth = 0;
        for token in &self.tokens[self.at..] {
            self.allowance.spend(usize::from(token.span.start % 64 == 0), &token.span)?;
            match token.lexeme {
                Lexeme::Symbol(Symbol::Open(_)) => depth += 1,
                Lexeme::Symbol(Symbol::Close(_)) => depth -= 1,
                Lexeme::Symbol(Symbol::Comma) if depth == 1 => return Ok(true),
                _ => {}
            }
            if depth <= 0 {
                break;
            }
        }
        Ok(false)
    }

    /// `let a = x^2, b = a + 1 in a/b`, after the `let`. Each binding sees those before it.
    pub fn scoped(&mut self) -> Parsed<Term> {
        let mut names = Vec::new();
        while names.is_empty() || self.eat(Symbol::Comma) {
            let Lexeme::Name(name, _) = &self.peek().lexeme else {
                return Err(self.expected("a name"));
            };
            self.at += 1;
            self.expect(Symbol::Equals, "`=`")?;
            let value = self.expression()?;
            self.bound.entry(name).or_default().push(value);
            names.push(&**name);
        }
        self.expect(Symbol::Keyword(Keyword::In), "`,` or `in`")?;
        let body = self.expression();
        for name in names {
            self.bound.get_mut(name).and_then(Vec::pop);
        }
        body
    }
}
