package collect

import (
	"path"
	"slices"
)

// mostRoutes bounds the names under which one folder is listed. Links that lead back to their own folder would
// otherwise double them in each round.
const mostRoutes = 64

// isWornOut counts one more route to a folder behind a link, and reports whether it is one too many.
func (d *disk) isWornOut(folder string) bool {
	for above := folder; !d.links[above]; above = path.Dir(above) {
		if above == "." {
			return false
		}
	}
	real := realName(folder)
	if len(d.routes[real]) < mostRoutes && !slices.Contains(d.routes[real], folder) {
		d.routes[real] = append(d.routes[real], folder)
	}
	return !slices.Contains(d.routes[real], folder)
}
