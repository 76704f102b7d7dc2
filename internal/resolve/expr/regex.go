package expr

import (
	"regexp"
	"regexp/syntax"
	"strings"
)

// compileCost is the work charged for each instruction of a pattern.
const compileCost = 4

// matches is matches_regex(): whether the pattern occurs in a string, or in any string of a list.
func (ev *evaluator) matches(subject, pattern any) (any, error) {
	if isEmptyList(subject) {
		return false, nil
	}
	texts, ok := subject.([]string)
	if text, isString := subject.(string); isString {
		texts, ok = []string{text}, true
	}
	posix, isString := pattern.(string)
	if !ok || !isString {
		return nil, invalid("matches_regex cannot match %s against %s", typeName(subject), typeName(pattern))
	}
	compiled, size, err := ev.compile(posix)
	if err != nil {
		return nil, err
	}
	for _, text := range texts {
		if err := ev.spend(1 + size*min(len(text), MaxWork)/itemsPerStep); err != nil {
			return nil, err
		}
		if compiled.MatchString(beforeNUL(text)) {
			return true, nil
		}
	}
	return false, nil
}

func (ev *evaluator) compile(posix string) (compiled *regexp.Regexp, size int, err error) {
	if len(posix) > MaxPatternLength {
		return nil, 0, pastLimit("matches_regex: the pattern is longer than %d KiB", MaxPatternLength>>10)
	}
	if err := ev.spend(parseCost * len(posix)); err != nil {
		return nil, 0, err
	}
	pattern, ok := fromPOSIX(posix)
	tree, err := syntax.Parse(pattern, syntax.Perl)
	if !ok || err != nil {
		return nil, 0, invalid("matches_regex: the pattern %.80q is not valid, or not supported", posix)
	}
	size = instructions(tree)
	if err := ev.spend(compileCost * size); err != nil {
		return nil, 0, err
	}
	if compiled, err = regexp.Compile(pattern); err != nil {
		return nil, 0, invalid("matches_regex: %v", err)
	}
	return compiled, size, nil
}

// beforeNUL is as much of text as OpenUSD's matcher sees.
func beforeNUL(text string) string {
	text, _, _ = strings.Cut(text, "\x00")
	return text
}

// instructions estimates a pattern's size once its counted repeats are written out.
func instructions(tree *syntax.Regexp) int {
	size := 1 + len(tree.Rune)
	for _, sub := range tree.Sub {
		size += instructions(sub)
	}
	return size * max(1, tree.Min, tree.Max)
}
