package luma

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// maxConstraintLength is room for about fifty comparisons.
const maxConstraintLength = 500

var errConstraint = errors.New(`must be a version constraint, such as ">=1.0.0", "^1.2.0" or ">=1.0.0 <2.0.0"`)

// Constraint is one or more comparisons, all of which must hold.
type Constraint struct {
	Comparisons []*comparison `parser:"@@ (Space @@)*"`
}

type comparison struct {
	Operator string `parser:"@Operator?"`
	Number   string `parser:"@Version"`
	version  *Version
}

var constraintParser = sync.OnceValue(func() *participle.Parser[Constraint] {
	return participle.MustBuild[Constraint](participle.Lexer(lexer.MustSimple([]lexer.SimpleRule{
		{Name: "Operator", Pattern: `>=|<=|[<>=^~]`},
		{Name: "Version", Pattern: `\d+\.\d+\.\d+`},
		{Name: "Space", Pattern: ` `},
	})))
})

// ParseConstraint reads a constraint such as ">=1.0.0 <2.0.0".
func ParseConstraint(text string) (*Constraint, error) {
	if len(text) > maxConstraintLength {
		return nil, errConstraint
	}
	c, err := constraintParser().ParseString("", strings.Join(strings.FieldsFunc(text, isSpace), " "))
	if err != nil {
		return nil, errConstraint
	}
	for _, each := range c.Comparisons {
		if each.version, err = ParseVersion(each.Number); err != nil {
			return nil, errConstraint
		}
	}
	return c, nil
}

func (c *Constraint) String() string {
	parts := make([]string, len(c.Comparisons))
	for i, each := range c.Comparisons {
		parts[i] = each.Operator + each.Number
	}
	return strings.Join(parts, " ")
}

// canonical spells alike the constraints that differ only in order, an optional = or leading zeros.
func (c *Constraint) canonical() string {
	sorted := slices.SortedFunc(slices.Values(c.Comparisons), func(a, b *comparison) int {
		return cmp.Or(a.version.Compare(b.version), strings.Compare(a.Operator, b.Operator))
	})
	parts := make([]string, len(sorted))
	for i, each := range sorted {
		parts[i] = strings.TrimPrefix(each.Operator, "=") + each.version.String()
	}
	return strings.Join(parts, " ")
}

// Allows reports whether a version fits.
func (c *Constraint) Allows(v *Version) bool {
	for _, each := range c.Comparisons {
		if !each.allows(v) {
			return false
		}
	}
	return true
}

func (c *comparison) allows(v *Version) bool {
	order, base := v.Compare(c.version), c.version
	sameMajor := v.major == base.major
	sameMinor := sameMajor && v.minor == base.minor
	switch {
	case c.Operator == ">=":
		return order >= 0
	case c.Operator == "<=":
		return order <= 0
	case c.Operator == ">":
		return order > 0
	case c.Operator == "<":
		return order < 0
	// As in npm, a caret holds the first number that is not zero.
	case c.Operator == "^" && base.major > 0:
		return order >= 0 && sameMajor
	case c.Operator == "^" && base.minor > 0, c.Operator == "~":
		return order >= 0 && sameMinor
	}
	return order == 0
}
