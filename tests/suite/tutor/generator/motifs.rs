//! Short runs of statements that each lean on one assumption. Chance alone seldom brings their parts together.

use super::Writer;
use super::expressions::COMPARISONS;

/// With `#` for a variable: a value for it, and an expression that then lies at an end of the word or wraps.
const WRAPS: [(&str, &str); 4] = [
    ("576460752303423487 576460752303423487 576460752303423486", "#+1 #+1 #+2 #+#+1 #+#+1 #+# 1-(-#)"),
    ("(-576460752303423487) (-576460752303423486)", "#-1 #-2 #+#-2 #+#-1 0-#+1"),
    ("(-4) (-8) (-2) 2 4", "#×288230376151711744 #×288230376151711744 #×288230376151711744-1"),
    ("2147483647 (-2147483648)", "#+1 #-1 -# abs(#)"),
];

impl Writer {
    pub fn motif(&mut self) {
        match self.dice.below(15) {
            0 | 1 => self.wrap(),
            2 => self.extreme_float(),
            3 => self.near_zero(),
            4 => self.guarded_effect(),
            5 => self.overlay(),
            6 if !self.unit.locals.is_empty() && self.unit.calls => self.frame(),
            6 | 7 => self.shift(),
            8 if self.unit.risk > 0 => self.stray_index(),
            9 if !self.unit.is_long => self.disturbed_count(),
            10 if !self.unit.locals.is_empty() => self.minus_zero(),
            _ => self.bounds(),
        }
    }

    /// Shows the variable as a number, so that its register may hold an integer, or as bits.
    pub fn observe_variable(&mut self, variable: &str) {
        let form = match variable.starts_with('v') || variable == "f" {
            true => "(#×1.7)",
            false => self.dice.pick(&["#", "(#+1)", "(#-1)", "(#>0)"]),
        };
        self.observe(&form.replace('#', variable));
    }

    fn wrap(&mut self) {
        let (values, forms) = self.dice.pick(&WRAPS);
        let (value, form, source) = (self.dice.word(values), self.dice.word(forms), self.free_variable());
        // Nothing else stores in `c`.
        let is_apart = self.dice.one_in(2) && !self.unit.locals.is_empty();
        let target = if is_apart { "c".into() } else { self.free_variable() };
        self.lines(&format!("calc {source}⇐{value}|calc {target}⇐{}", form.replace('#', &source)));
        self.observe_variable(&target);
    }

    /// Only arithmetic ever stores in `c`, and yet it gets minus zero.
    fn minus_zero(&mut self) {
        let (value, form) = self.dice.pick(&[("576460752303423487", "2ash+1"), ("(-4)", "288230376151711744ash")]);
        self.lines(&format!("calc ash⇐{value}|calc c⇐{form}"));
        self.observe("c");
    }

    fn extreme_float(&mut self) {
        let (variable, value) = (self.float_variable(), self.float_edge());
        self.line("calc", &format!("{variable}⇐{value}"));
        let comparison = self.dice.word(COMPARISONS);
        self.observe(&format!("({variable}{comparison}{value})"));
        self.observe_variable(&variable);
    }

    fn near_zero(&mut self) {
        let (array, value) = (self.dice.word("n nc few"), self.dice.word("o77777777777777777777 lmask(60) 0 (-1)"));
        let (element, comparison) = (format!("{array}(4-({}$mask$1))", self.variable()), self.dice.word(COMPARISONS));
        self.lines(&format!("calc {element}⇐{value}|calcs {element}{comparison}0,ash⇐1,2"));
        self.observe("ash");
    }

    /// Both sides of `$and$` and `$or$` are evaluated, even if the left one settles it.
    fn guarded_effect(&mut self) {
        let (guard, variable) = (self.condition(0), self.free_variable());
        let effect = match self.dice.below(if self.unit.risk > 0 { 2 } else { 1 }) {
            0 => format!("({variable}⇐{variable}+1)"),
            _ => self.dice.word("int(1/(#-#)) (1$mod$(#-#)) few(#-#) round(1/(#-#))").replace('#', &variable),
        };
        let operator = self.dice.word("$and$ $or$");
        self.line("calcs", &format!("{guard}{operator}{effect}>2,ash⇐1,2"));
        self.observe(&format!("(ash+{variable})"));
    }

    /// A word is changed in another shape than it is read in.
    fn overlay(&mut self) {
        let (word, value) = (self.field_word.clone(), self.small());
        let view = if word.starts_with('v') { word.replacen('v', "n", 1) } else { word.replacen('n', "v", 1) };
        let target = self.dice.pick(&["field", "field", &view]).to_owned();
        self.line("calc", &format!("{target}⇐{value}"));
        self.observe_variable(&word);
    }

    /// A routine goes on from the address of one local variable to those after it.
    fn frame(&mut self) {
        let statement = self.dice.pick(&["zero a,2", "block n1,a,2", "block a,n21,3", "block b,n21,9"]);
        self.lines(&format!("add1 b|{statement}"));
        self.observe_variable("b");
    }

    /// Its bounds are one too wide for the array.
    fn stray_index(&mut self) {
        let index = self.dice.word("2+(#$mask$3) 5-(#$mask$1) (#$mask$3) 5+(#=1) 4-(#≠1)");
        let index = index.replace('#', &self.variable());
        self.observe(&format!("few({index})"));
    }

    /// In its second round, the loop may store a value beyond its limit in its index. An array reaches the index too.
    fn disturbed_count(&mut self) {
        let (label, target) = (self.fresh_label(), self.dice.word("ash ash n6 n(n6+4) n(6+(ash$mask$0)) many(n6+4)"));
        self.lines(&format!("doto {label},n6⇐1,4|calcc n6=2,{target}⇐5,,"));
        let view = self.dice.pick(&["(4-n6)", "n(6+(ash$mask$0))"]);
        self.observe(view);
        self.lines(&label);
    }

    fn shift(&mut self) {
        let (value, operator) = (self.integer(0), self.dice.word("$ars$ $ars$ $cls$"));
        let count = self.dice.word("0 1 59 60 61 63 64 64 65 128 (-1) (-60) (-64)");
        self.observe(&format!("({value}{operator}{count})"));
    }

    /// An integer becomes bits with no conversion if its bounds say that it is never negative, and never too wide.
    fn bounds(&mut self) {
        let (left, right) = (self.bounded(1), self.bounded(1));
        let value = match self.dice.below(4) {
            0 => format!("({left}×{})", self.dice.word("288230376151711744 576460752303423487 144115188075855872")),
            1 => format!("(({}$mod$4)×({}$mod$3))", self.variable(), self.variable()),
            _ => format!("({left}{}{right})", self.dice.word("+ - ×")),
        };
        self.observe(&value);
    }
}
