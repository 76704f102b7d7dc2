package audit

import "github.com/usdreach/usdreach/internal/store"

// File is a file of the package, and whether it is needed.
type File struct {
	*store.File
	Status Status
	// Reason says why a file that is not needed has its status.
	Reason string
	// Caution is set on an unreachable file that something in the package could mean.
	Caution Caution
	// Kept is set on a companion that Settings.Keep names, or that such a file needs.
	Kept bool
	// Extra is set on a companion that Request.Extras lists.
	Extra bool
	// Selected is set on a needed file that the variant selections load, if Settings.Selection asks.
	Selected bool
}

// Status says whether a file is needed. Package reach describes each.
type Status string

// The statuses.
const (
	Root        Status = "root"
	Reachable   Status = "reachable"
	Companion   Status = "companion"
	Unknown     Status = "unknown"
	Unreachable Status = "unreachable"
)

// Caution is why an unreachable file should stay. Package reach describes each.
type Caution string

// The cautions.
const (
	Meant    Caution = "meant"
	Shadowed Caution = "shadowed"
	Named    Caution = "named"
	Derived  Caution = "derived"
	Manifest Caution = "manifest"
	Expected Caution = "expected"
)
