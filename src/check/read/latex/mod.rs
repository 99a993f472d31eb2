//! Reads LaTeX for what it shows. It runs nothing, and only expands the document's own macros.

mod lexer;
mod macros;
mod trees;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::lexer::{TexInput, spelling};
pub use self::lexer::{TexToken, TexTokens, tokens};
use self::macros::TexMacro;
use super::files::ReportReading;
use super::formula::{EDGE, Formula, GAP, ROW, SECTION};
use super::page::{self, Sketch, Typeset, mark, write};
use crate::source::{Diagnostic, Span, deep};
use crate::syntax::symbols::from_latex;

/// What goes before a command's name to keep the document's macros from it.
const BUILT_IN: &str = "built-in ";

/// Commands whose argument is shown in another font.
const FONTS: &str = "text textbf textit texttt textsf textsc textrm textnormal textup textsl emph \
    mathbf mathit mathtt mathsf mathrm mathcal mathbb mathscr mathfrak mathnormal boldsymbol bm \
    pmb operatorname mbox hbox underline texteng pasoK pasoR pasoP pasoN pasoE";
/// Commands that show nothing. What follows them is read as usual.
const SILENT: &str = "displaystyle textstyle scriptstyle scriptscriptstyle tiny scriptsize \
    footnotesize small normalsize large Large LARGE huge Huge bf it tt sf sc rm em bfseries itshape \
    ttfamily sffamily scshape rmfamily normalfont big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr \
    bigm middle limits nolimits mathrel mathbin mathop mathord mathopen mathclose mathpunct \
    ensuremath boxed fbox smash mathclap mathllap mathrlap clap rlap llap strut mathstrut relax \
    protect xspace nonumber notag centering noindent indent allowbreak hline noLine singleLine \
    doubleLine dashedLine dottedLine solidLine alwaysNoLine fCenter boldmath unboldmath substack \
    shortstack centerline bar hat tilde widehat vec hl uline qed qedhere ignorespaces begingroup \
    endgroup pasoM pasofigures pasoand pasoend pasogap ! / - ' ` ^ \" ~ = . @";
/// Commands that show nothing, or only their last argument, with how many arguments to pass over.
#[rustfmt::skip]
const SKIPPED: [(&str, usize); 3] = [
    ("makebox framebox", 0),
    ("color textcolor colorbox scalebox raisebox rotatebox adjustbox parbox vspace vphantom \
      documentclass includegraphics footnote cline pasobegin href lstset rewrite", 1),
    ("resizebox fcolorbox multicolumn multirow setlength addtolength setcounter fontsize rule", 2),
];
const SPACES: &str = ", ; : > space enspace enskip thinspace medspace thickspace nobreakspace";
const GAPS: &str = "quad qquad hfill hfil and andalso";
const ROWS: &str = "par newline linebreak cr newpage clearpage bigskip medskip smallskip";
const HEADINGS: &str = "chapter section subsection pasoheading";
/// Environments of mathematics.
const DISPLAYS: &str = "align alignat flalign equation eqnarray gather multline displaymath \
    mathpar math dmath IEEEeqnarray";
/// Environments with an argument that shows nothing.
const WITH_ARGUMENT: &str =
    "array tabular alignat alignedat minipage adjustbox multicols longtable IEEEeqnarray";
/// Environments that are part of a formula, and start no row.
const INSIDE: &str = "array aligned alignedat gathered split matrix";

fn is_among(names: &str, name: &str) -> bool {
    names.split(' ').any(|own| own == name)
}

/// Whether a command is one of those that paso writes and knows the meaning of.
fn is_pasos(name: &str) -> bool {
    let others = "pasorule pasoleaf pasorow pasoname pasoat pasoU pasobegin";
    name.starts_with("paso")
        && [FONTS, SILENT, HEADINGS, others].iter().any(|it| is_among(it, name))
}

struct TexReader<'a, 'r> {
    reading: &'a mut ReportReading<'r>,
    macros: FxHashMap<Rc<str>, Rc<TexMacro>>,
    packages: FxHashSet<String>,
    /// The trees that bussproofs or ebproof has not joined yet, and the name of the next bar.
    stack: Vec<Sketch>,
    label: Formula,
    /// It is inside a display or a tree, where a dollar sign sets nothing apart from prose.
    is_displayed: bool,
    /// How many small spaces came last. A few of them make a gap.
    spaces: usize,
}

pub fn read(tokens: TexTokens, reading: &mut ReportReading) -> Result<Vec<Typeset>, Diagnostic> {
    let mut reader = TexReader {
        reading,
        macros: FxHashMap::default(),
        packages: FxHashSet::default(),
        stack: Vec::new(),
        label: Formula::new(),
        is_displayed: false,
        spaces: 0,
    };
    let mut pieces = reader.typeset(tokens)?;
    reader.display_proof(&mut pieces);
    Ok(pieces)
}

impl TexReader<'_, '_> {
    fn typeset(&mut self, tokens: TexTokens) -> Result<Vec<Typeset>, Diagnostic> {
        self.reading.descend(tokens.first().map_or(Span::NONE, |first| first.1))?;
        let mut input = TexInput::new(tokens);
        let mut out = Vec::new();
        while let Some((token, at)) = input.take() {
            self.reading.spend(std::mem::take(&mut input.taken), at)?;
            match token {
                TexToken::Command(name) => deep(|| self.command(&name, at, &mut input, &mut out))?,
                TexToken::Sign(c) => self.sign(c, at, &mut input, &mut out)?,
                TexToken::Literal(c) => mark(&mut out, c, at),
                TexToken::Verbatim(text) => out.push(Typeset::Verbatim(text.to_vec())),
            }
        }
        self.reading.ascend();
        Ok(out)
    }

    /// Reads a part of a tree or of a formula.
    fn inner(&mut self, tokens: TexTokens) -> Result<Vec<Typeset>, Diagnostic> {
        let was_displayed = std::mem::replace(&mut self.is_displayed, true);
        let pieces = self.typeset(tokens);
        self.is_displayed = was_displayed;
        pieces
    }

    fn formula(&mut self, tokens: TexTokens) -> Result<Formula, Diagnostic> {
        Ok(page::flat(&self.inner(tokens)?))
    }

    fn sign(
        &mut self,
        c: char,
        at: Span,
        input: &mut TexInput,
        out: &mut Vec<Typeset>,
    ) -> Result<(), Diagnostic> {
        if !matches!(c, ' ' | '~') {
            self.spaces = 0;
        }
        match c {
            '{' | '}' => {}
            '~' => self.space(at, out),
            '&' => mark(out, GAP, at),
            '$' if input.waiting.pop_if(|next| next.0 == TexToken::Sign('$')).is_some() => {
                self.display(!self.is_displayed, at, out)
            }
            '$' => self.edge(at, out),
            '_' | '^' => page::attach(out, c == '_', &self.script(input)?, at),
            _ => mark(out, c, at),
        }
        Ok(())
    }

    /// What follows `_` or `^`. A font's command there takes its argument with no braces round both.
    fn script(&mut self, input: &mut TexInput) -> Result<Formula, Diagnostic> {
        let mut script = input.argument();
        if let [(TexToken::Command(name), _)] = &script[..]
            && is_among(FONTS, name)
            && input.peek() == Some(&TexToken::Sign('{'))
        {
            script = input.argument();
        }
        self.formula(script)
    }

    fn space(&mut self, at: Span, out: &mut Vec<Typeset>) {
        self.spaces += 1;
        mark(out, if self.spaces > 2 { GAP } else { ' ' }, at);
    }

    fn edge(&self, at: Span, out: &mut Vec<Typeset>) {
        if !self.is_displayed {
            mark(out, EDGE, at);
        }
    }

    fn display(&mut self, opens: bool, at: Span, out: &mut Vec<Typeset>) {
        self.is_displayed = opens;
        mark(out, ROW, at);
    }

    fn command(
        &mut self,
        name: &str,
        at: Span,
        input: &mut TexInput,
        out: &mut Vec<Typeset>,
    ) -> Result<(), Diagnostic> {
        if self.expand(name, at, input)? {
            return Ok(());
        }
        let name = name.trim_start_matches(BUILT_IN);
        if name.trim().is_empty() || is_among(SPACES, name) {
            self.space(at, out);
            return Ok(());
        }

        self.spaces = 0;
        if self.declaration(name, at, input)?
            || self.tree(name, at, input, out)?
            || self.decoration(name, at, input, out)?
            || self.layout(name, at, input, out)?
        {
            return Ok(());
        }
        if let Some(symbol) = from_latex(name) {
            mark(out, symbol, at);
        } else if is_among(FONTS, name) {
            input.eat('*');
            page::in_font(out, self.typeset(input.argument())?, at);
        } else if let Some((_, count)) = SKIPPED.iter().find(|(names, _)| is_among(names, name)) {
            input.skip(*count);
        } else if is_among("{ } # & % _ $", name) {
            write(out, name, at);
        } else if !is_among(SILENT, name) {
            // It stays, so that a formula with it in is said to be unread.
            write(out, &format!("\\{name} "), at);
        }
        Ok(())
    }

    /// Reads a command that puts something over, under or through a symbol, if this is one.
    fn decoration(
        &mut self,
        name: &str,
        at: Span,
        input: &mut TexInput,
        out: &mut Vec<Typeset>,
    ) -> Result<bool, Diagnostic> {
        match name {
            "xrightarrow" | "xlongrightarrow" | "xrightsquigarrow" | "xtwoheadrightarrow" => {
                let under = self.formula(input.optional().unwrap_or_default())?;
                let over = self.formula(input.argument())?;
                mark(out, from_latex(&name[1..]).unwrap_or('→'), at);
                page::attach(out, false, &over, at);
                page::attach(out, true, &under, at);
            }
            "overset" | "stackrel" | "underset" => {
                let script = self.formula(input.argument())?;
                out.extend(self.inner(input.argument())?);
                page::attach(out, name == "underset", &script, at);
            }
            "underbrace" | "overbrace" => {
                let term = self.inner(input.argument())?;
                let is_named = input.eat('_') || input.eat('^');
                let name = if is_named { self.script(input)? } else { Formula::new() };
                page::braced(out, term, &name, at);
            }
            "tag" | "label" => {
                input.eat('*');
                page::label(out, &self.formula(input.argument())?, at);
            }
            "ref" | "eqref" => out.extend(self.inner(input.argument())?),
            "not" => match page::flat(&self.inner(input.argument())?).first() {
                Some(('=', _)) => mark(out, '≠', at),
                Some(('∈', _)) => mark(out, '∉', at),
                _ => mark(out, '↛', at),
            },
            "symbol" | "pasoU" => {
                let radix = if name == "symbol" { 10 } else { 16 };
                let code = u32::from_str_radix(&spelling(&input.argument()), radix).ok();
                let symbol = code.and_then(char::from_u32).filter(|c| !c.is_control());
                mark(out, symbol.unwrap_or('\u{fffd}'), at);
            }
            "left" | "right" => drop(input.eat('.')),
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Reads a command that says where things go on the page, if this is one.
    fn layout(
        &mut self,
        name: &str,
        at: Span,
        input: &mut TexInput,
        out: &mut Vec<Typeset>,
    ) -> Result<bool, Diagnostic> {
        match name {
            "begin" | "end" => self.environment(name == "begin", at, input, out)?,
            "[" | "]" => self.display(name == "[", at, out),
            "(" | ")" => self.edge(at, out),
            "\\" => {
                input.skip_length(true);
                mark(out, ROW, at);
            }
            "item" => {
                mark(out, ROW, at);
                out.extend(self.typeset(input.optional().unwrap_or_default())?);
                mark(out, ROW, at);
            }
            "hspace" | "hphantom" | "phantom" | "mspace" | "pasoat" => {
                input.skip(1);
                mark(out, GAP, at);
            }
            "kern" | "mkern" => input.skip_length(false),
            "hskip" | "vskip" | "mskip" => {
                input.skip_length(false);
                mark(out, GAP, at);
            }
            "iffalse" => drop(input.until(&TexToken::Command("fi".into()))),
            _ if is_among(GAPS, name) => mark(out, GAP, at),
            _ if is_among(ROWS, name) => mark(out, ROW, at),
            _ if is_among(HEADINGS, name)
                || is_among("subsubsection paragraph intertext pasorow pasoname", name) =>
            {
                input.skip(0);
                mark(out, ROW, at);
                out.extend(is_among(HEADINGS, name).then_some(Typeset::Sign((SECTION, at))));
                out.extend(self.inner(input.argument())?);
                mark(out, ROW, at);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn environment(
        &mut self,
        opens: bool,
        at: Span,
        input: &mut TexInput,
        out: &mut Vec<Typeset>,
    ) -> Result<(), Diagnostic> {
        let name = spelling(&input.argument());
        if self.expand(&format!("{} {name}", if opens { "begin" } else { "end" }), at, input)? {
            return Ok(());
        }

        let name = name.trim_end_matches('*');
        if opens && is_among(WITH_ARGUMENT, name) {
            input.skip(1);
        } else if opens && is_among("prooftree figure table enumerate itemize", name) {
            input.skip(0);
        }
        if name == "document" && !opens && self.reading.files.in_first(at) == at {
            input.waiting.clear();
        } else if name == "prooftree" {
            self.display_proof(out);
        } else if is_among(DISPLAYS, name) {
            self.display(opens, at, out);
        } else if !is_among(INSIDE, name) {
            mark(out, ROW, at);
        }
        Ok(())
    }
}
