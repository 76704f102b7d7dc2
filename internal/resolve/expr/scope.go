package expr

import (
	"slices"
	"strings"

	"github.com/usdreach/usdreach/asset"
)

// parseCost is the work charged for each byte of a variable that holds an expression.
const parseCost = 8

// scope is the state of one walk over an expression and the expressions that its variables hold.
type scope struct {
	vars   map[string]any
	parsed map[string]*node
	open   []string // the variables being expanded, outermost first
	work   int
}

func (s *scope) spend(work int) error {
	if s.work += work; s.work > MaxWork {
		return pastLimit("the expression takes more than %d steps to expand", MaxWork)
	}
	return nil
}

// enter parses text, the value of the variable name. Unless it fails, the caller calls leave.
func (s *scope) enter(name, text string) (*node, error) {
	if err := s.spend(len(s.open)); err != nil {
		return nil, err
	}
	if start := slices.Index(s.open, name); start >= 0 {
		return nil, s.cycleError(start)
	}
	if len(s.open) >= MaxDepth {
		return nil, pastLimit("variables name other variables more than %d deep", MaxDepth)
	}
	root, err := s.parseOnce(name, text)
	if err != nil {
		return nil, err
	}
	s.open = append(s.open, name)
	return root, nil
}

func (s *scope) leave() { s.open = s.open[:len(s.open)-1] }

func (s *scope) cycleError(start int) error {
	cycle := strings.Join(s.open[start:], " -> ") + " -> " + s.open[start]
	if err := s.spend(len(cycle)); err != nil {
		return err
	}
	return invalid("variables name each other in a circle: %s", cycle)
}

func (s *scope) parseOnce(name, text string) (*node, error) {
	if root := s.parsed[name]; root != nil {
		return root, nil
	}
	if err := s.spend(parseCost * min(len(text), MaxLength)); err != nil {
		return nil, err
	}
	root, err := parse(text)
	if asset.IsLimit(err) {
		return nil, err
	}
	if err != nil {
		return nil, invalid("in variable %s: %v", name, err)
	}
	if s.parsed == nil {
		s.parsed = map[string]*node{}
	}
	s.parsed[name] = root
	return root, nil
}
