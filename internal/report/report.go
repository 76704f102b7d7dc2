// Package report writes results for people and for programs, one format a file.
package report

import (
	"io"

	"github.com/usdreach/usdreach/reach"
)

// Writer prints the packages of a check or audit as they are finished.
type Writer interface {
	Package(p *reach.Package) error
	// Close ends the report. It does not close what the report is written to.
	Close() error
}

// Settings adjusts a report.
type Settings struct {
	// Color, Quiet and All are for text: colour it, leave out all but errors, shorten no list.
	Color, Quiet, All bool
	// Version is usdreach's own.
	Version string
	// Flags holds the arguments of the run that a suggested command must repeat, such as --keep and its value.
	Flags []string
	// Places finds a package in its repository, for the formats of CI systems.
	Places func(*reach.Package) Placer
}

// Format is one way to write packages.
type Format struct {
	Name string
	New  func(w io.Writer, s Settings) Writer
	// Edges and Quote are the reach.Options that the format needs.
	Edges, Quote bool
}

// Formats lists the formats of check and audit, the default first.
var Formats = []Format{
	{Name: "text", New: newText, Quote: true},
	{Name: "json", New: newJSON},
	{Name: "ndjson", New: newNDJSON},
	{Name: "sarif", New: newSARIF, Quote: true},
	{Name: "junit", New: newJUnit},
	{Name: "github", New: newGitHub},
	{Name: "html", New: newHTML, Edges: true, Quote: true},
}
