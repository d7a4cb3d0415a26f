//! The languages, and what a function may be called in each.

/// A language that code is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// C99.
    C,
    Rust,
}

/// A name that a function can have in a language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    pub(crate) text: String,
    pub(crate) language: Language,
}

/// Why a text cannot name a function.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BadName {
    #[error(
        "{0:?} is not an identifier: use ASCII letters, digits and `_`, and start with a letter"
    )]
    NotAnIdentifier(String),
    #[error("`{0}` is taken by the language or its standard library: try `my_{0}`")]
    Reserved(String),
}

const RUST: &str = "Self abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro main match mod move mut override \
    priv pub ref return self static struct super trait true try type typeof unsafe unsized use \
    virtual where while yield";

/// Keywords, what `<math.h>` defines besides its functions, and what compilers build in.
const C: &str = "alignas alignof asm auto bool break case char const constexpr continue default do \
    double else enum extern false float for goto if inline int long main nullptr register restrict \
    return short signed sizeof static static_assert struct switch thread_local true typedef typeof \
    union unsigned void volatile while linux unix INFINITY NAN HUGE_VAL HUGE_VALF HUGE_VALL \
    MATH_ERRNO MATH_ERREXCEPT math_errhandling float_t double_t fpclassify isfinite isnormal \
    signbit signgam isgreater isgreaterequal isless islessequal islessgreater isunordered abort abs \
    calloc exit ffs free index labs llabs malloc memcmp memcpy memmove memset printf putchar puts \
    realloc scanf sprintf strcat strcmp strcpy strlen tolower toupper";

/// These also exist with `f` or `l` at the end.
const C_FUNCTIONS: &str = "acos acosh asin asinh atan atan2 atanh cabs cacos carg casin catan cbrt \
    ccos ccosh ceil cexp cimag clog conj copysign cos cosh cpow creal csin csinh csqrt ctan ctanh \
    drem erf erfc exp exp10 exp2 expm1 fabs fdim finite floor fma fmax fmin fmod frexp gamma hypot \
    ilogb isinf isnan j0 j1 jn ldexp lgamma llrint llround log log10 log1p log2 logb lrint lround \
    modf nan nearbyint nextafter nexttoward pow pow10 remainder remquo rint round roundeven scalb \
    scalbln scalbn significand sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn";

impl Name {
    pub fn new(text: &str, language: Language) -> Result<Self, BadName> {
        let is_word = text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if !is_word || !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return Err(BadName::NotAnIdentifier(text.to_owned()));
        }
        let listed = |list: &str, word: &str| list.split(' ').any(|entry| entry == word);
        let reserved = match language {
            Language::Rust => listed(RUST, text),
            Language::C => {
                let stem = text.strip_suffix(['f', 'l']).unwrap_or(text);
                let is_macro = text.starts_with("M_") || text.starts_with("FP_");
                is_macro
                    || listed(C, text)
                    || listed(C_FUNCTIONS, text)
                    || listed(C_FUNCTIONS, stem)
            }
        };
        match reserved {
            true => Err(BadName::Reserved(text.to_owned())),
            false => Ok(Self { text: text.to_owned(), language }),
        }
    }
}
