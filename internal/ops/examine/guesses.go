package examine

import (
	"errors"
	"fmt"
	"strings"

	"github.com/usdreach/usdreach/internal/store"
)

// Fetcher finds single files on the servers that the user allows.
type Fetcher interface {
	Allows(url string) bool
	// File fails with fs.ErrNotExist where the server has none.
	File(url string) (*store.File, error)
}

// MaxGuesses bounds the names that are asked of servers one by one. A server may answer each with one more layer.
const MaxGuesses = 200_000

// ErrTooManyGuesses says that MaxGuesses is reached.
var ErrTooManyGuesses = errors.New("it leads to more than 200,000 names, too many to ask for one by one")

// Guesses returns the names that a path may stand for: itself, or each tile of the first ten rows.
func Guesses(name string) (names []string) {
	before, rest, _ := strings.Cut(name, "<")
	marker, after, isPattern := strings.Cut(rest, ">")
	if !isPattern {
		return []string{name}
	}
	for tile := range 100 {
		u, v := tile%10, tile/10
		switch strings.ToUpper(marker) {
		case "UDIM":
			names = append(names, fmt.Sprint(before, 1001+tile, after))
		case "UVTILE":
			names = append(names, fmt.Sprintf("%su%d_v%d%s", before, u+1, v+1, after))
		case "UVTILE0":
			names = append(names, fmt.Sprintf("%s_u%d_v%d%s", before, u, v, after))
		case "UVTILE1":
			names = append(names, fmt.Sprintf("%s_u%d_v%d%s", before, u+1, v+1, after))
		}
	}
	return names
}
