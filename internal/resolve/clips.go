package resolve

import (
	"fmt"
	"math"
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/base/words"
)

// template is a clip template's file name, such as c.###.usd, or c.#.##.usd for subframes.
type template struct {
	before, after    string
	digits, decimals int
}

func parseTemplate(name string) (t template, ok bool) {
	parts := strings.Split(path.Base(name), ".")
	var groups []int
	for i, part := range parts {
		if part != "" && strings.Trim(part, "#") == "" {
			groups = append(groups, i)
		}
	}
	if len(groups) == 0 || len(groups) > 2 || groups[len(groups)-1]-groups[0] > 1 {
		return t, false
	}
	first, last := groups[0], groups[len(groups)-1]
	t = template{
		before: strings.Join(append(parts[:first:first], ""), "."),
		after:  strings.Join(append([]string{""}, parts[last+1:]...), "."),
		digits: len(parts[first]),
	}
	if last > first {
		t.decimals = len(parts[last])
	}
	return t, true
}

// spell returns the number that a stage puts in the name for a time.
func (t template) spell(time float64) string {
	number := fmt.Sprintf("%0*d", t.digits, int64(time))
	if t.decimals > 0 {
		text := strconv.FormatFloat(time, 'f', t.decimals, 64)
		number += text[strings.LastIndexByte(text, '.')+1-min(1, strings.Count(text, ".")):]
	}
	return number
}

// loads reports whether a stage loads the clip with this number. It tests the times nearest to the number
// and never lists the range, so a range of any length costs nothing.
func (t template) loads(number string, clip *asset.ClipRange) bool {
	if clip == nil { // another layer may give any range
		return strings.Contains(number, ".") == (t.decimals > 0)
	}
	time, err := strconv.ParseFloat(number, 64)
	if err != nil || !IsUsable(clip) {
		return false
	}
	const slack = 1e-9
	steps := math.Floor((clip.End-clip.Start)/clip.Stride + slack)
	// A time between -1 and 0 loses its sign in the name.
	for _, near := range []float64{time, -time} {
		nearest := math.Round((near - clip.Start) / clip.Stride)
		for _, step := range []float64{nearest - 1, nearest, nearest + 1} {
			at := clip.Start + max(0, min(step, steps))*clip.Stride
			if t.spell(math.Round(at/slack)*slack+math.Copysign(slack/2, at)) == number {
				return true
			}
		}
	}
	return false
}

// IsUsable reports whether a range gives any time at all.
func IsUsable(clip *asset.ClipRange) bool { return clip.Stride > 0 && clip.Start <= clip.End }

var hashRuns = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`#+(?:\.#+)?|\x00+`) })

// findClips returns every numbered file that the template resembles; those that a stage would not load are doubtful.
func (s *search) findClips(in place, name string) []hit {
	folder, base := path.Split(path.Clean(name))
	t, valid := parseTemplate(base)
	const number = `-?[0-9]+(?:\.[0-9]+)?`
	p := &pattern{[]string{folder + t.before, t.after}, []marker{{strings.TrimSuffix(base[len(t.before):], t.after), number}}}
	if !valid || s.doubt != Certain {
		p = splitAt(hashRuns(), folder+base, func(marker string) string {
			if marker[0] == '#' {
				return number
			}
			return anyText
		})
	}
	var found []hit
	if p != nil {
		found = p.find(in)
	} else if m, ok := in.tree.Find(path.Join(in.folder, name)); ok {
		found = []hit{{Match: m, tree: in.tree, in: in}}
	}
	for i, h := range found {
		numbered := strings.TrimPrefix(words.Fold(path.Base(h.Name)), words.Fold(t.before))
		if !valid || !t.loads(strings.TrimSuffix(numbered, words.Fold(t.after)), s.clip) {
			found[i].doubt = OtherFrames
		}
	}
	return found
}
