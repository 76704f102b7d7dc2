package luma

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Version is MAJOR.MINOR.PATCH. Luma has no more of SemVer than that, so it needs no library for it, whose
// patterns would be compiled at every start.
type Version struct{ major, minor, patch uint64 }

var errVersion = errors.New("must be three numbers, such as 1.0.0")

// ParseVersion allows leading zeros, as Luma does.
func ParseVersion(text string) (*Version, error) {
	var numbers [3]uint64
	parts := strings.Split(text, ".")
	if len(parts) != len(numbers) {
		return nil, errVersion
	}
	for i, part := range parts {
		var err error
		if numbers[i], err = strconv.ParseUint(part, 10, 63); err != nil {
			return nil, errVersion
		}
	}
	return &Version{numbers[0], numbers[1], numbers[2]}, nil
}

// Compare returns -1, 0 or 1 as v is older than other, the same or newer.
func (v *Version) Compare(other *Version) int {
	return cmp.Or(cmp.Compare(v.major, other.major), cmp.Compare(v.minor, other.minor), cmp.Compare(v.patch, other.patch))
}

func (v *Version) String() string { return fmt.Sprintf("%d.%d.%d", v.major, v.minor, v.patch) }
