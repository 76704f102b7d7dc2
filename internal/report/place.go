package report

import "github.com/usdreach/usdreach/reach"

// Place is a file that a CI system can pin a finding to.
type Place struct {
	// Path has forward slashes. It is relative to the repository, unless Outside is set: then it is absolute, or a URL.
	Path    string
	Outside bool
	// Exact says that this is the finding's own file, so that its line and column apply.
	Exact bool
}

// Placer knows where one package lies.
type Placer interface {
	// Place returns where a file of the package is. The empty name stands for the package as a whole.
	Place(file string) Place
	// Identity names the package in a way that does not depend on the working directory.
	Identity() string
}

func (s Settings) placer(p *reach.Package) Placer {
	if s.Places == nil {
		return asGiven(p.Path)
	}
	return s.Places(p)
}

// asGiven places everything at the package's path.
type asGiven string

func (a asGiven) Place(string) Place { return Place{Path: string(a)} }
func (a asGiven) Identity() string   { return string(a) }
