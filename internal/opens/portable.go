package opens

import (
	"fmt"
	"path"
	"strings"
	"unicode/utf16"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

const (
	// oldestLastingCrate is the first version that OpenUSD opens without a warning.
	oldestLastingCrate = 8
	// longestWindowsPath is what is left of MAX_PATH at the very top of a drive.
	longestWindowsPath = 259 - len(`C:\`)
	longestName        = 255
)

func (p *Package) judgeCrates() (findings []rule.Finding) {
	for _, layer := range p.Walk.Layers {
		if layer.CrateVersion > 0 && layer.CrateVersion < oldestLastingCrate {
			findings = append(findings, rule.Finding{
				Rule: rule.CrateDeprecated, File: layer.File.Path,
				Message: fmt.Sprintf("is a crate of version 0.%d, which future releases of OpenUSD will not open", layer.CrateVersion),
				Hint:    "Export it again with a current release, as `usdcat old.usd -o new.usd` does.",
			})
		}
	}
	return findings
}

// FitsUsdz reports whether OpenUSD's validator lets a usdz hold files with an extension, which it takes as it is spelled.
func FitsUsdz(extension string) bool {
	switch extension {
	case "usd", "usda", "usdc", "usdz", "png", "jpg", "jpeg", "exr", "avif", "m4a", "mp3", "wav":
		return true
	}
	return false
}

// judgeArchives gives one finding for each usdz that needs entries of other types than the format lists.
func (p *Package) judgeArchives() (findings []rule.Finding) {
	judged := map[*store.Tree]bool{}
	for _, entries := range p.Walk.Archives {
		var names []string
		for i := 0; i < len(entries.Files) && !judged[entries]; i++ {
			if file := entries.Files[i]; !FitsUsdz(format.Extension(file.Name)) && p.Walk.Needs(file) {
				names = append(names, file.Name)
			}
		}
		if judged[entries] = true; names != nil {
			findings = append(findings, rule.Finding{
				Rule: rule.UsdzFileType, File: entries.Archive.Path, Target: names[0],
				Message: "holds " + words.Count(len(names), "file") + " of a type that the usdz format does not list: " + words.List(names, 3),
				Hint:    "Apple's viewer and others will not load them. Use PNG, JPEG, EXR or AVIF for pictures, and M4A, MP3 or WAV for sound.",
			})
		}
	}
	return findings
}

// Names judges the names of the files that a package ships. Its zero value is ready to use.
type Names struct {
	Findings []rule.Finding
	reported map[string]bool
}

// Judge reports a name that cannot be unpacked everywhere. A folder's fault is reported for its first file only.
func (n *Names) Judge(name string) {
	for start := 0; start < len(name); {
		part, _, isFolder := strings.Cut(name[start:], "/")
		end := start + len(part)
		if fault := nameFault(part); fault != "" {
			subject := "its name "
			if isFolder {
				subject = "the name of its folder " + name[:end] + " "
			}
			n.report(name[:end], name, subject+fault, "Rename it, and the paths to it.")
			return
		}
		start = end + 1
	}
	if len(name) > longestWindowsPath {
		if length := len(utf16.Encode([]rune(name))); length > longestWindowsPath {
			n.report(path.Dir(name)+"/", name, fmt.Sprintf("its path has %d characters, too many for Windows in any folder", length),
				"Shorten its folders' names. The limit is 259, with the folder that the package is unpacked in.")
		}
	}
}

func (n *Names) report(cause, file, fault, hint string) {
	if n.reported == nil {
		n.reported = map[string]bool{}
	}
	if !n.reported[cause] {
		n.reported[cause] = true
		n.Findings = append(n.Findings, rule.Finding{Rule: rule.NameNotPortable, File: file, Message: "cannot be unpacked everywhere: " + fault, Hint: hint})
	}
}

func nameFault(name string) string {
	for i := range len(name) {
		switch c := name[i]; {
		case c < ' ':
			return "has a control character, which Windows refuses"
		case c == '<', c == '>', c == ':', c == '"', c == '|', c == '?', c == '*', c == '\\':
			return "has the sign " + string(rune(c)) + ", which Windows refuses"
		}
	}
	stem, _, _ := strings.Cut(name, ".")
	switch {
	case strings.HasSuffix(name, "."), strings.HasSuffix(name, " "):
		return "ends in a dot or space, which Windows drops"
	case len(name) > longestName:
		return "takes more than 255 bytes, which Linux refuses"
	case isDevice(strings.TrimRight(stem, " ")):
		return "starts with " + stem + ", which Windows keeps for a device"
	}
	return ""
}

func isDevice(stem string) bool {
	is := func(device string) bool { return strings.EqualFold(stem[:3], device) }
	switch len(stem) {
	case 3:
		return is("con") || is("prn") || is("aux") || is("nul")
	case 4:
		return '1' <= stem[3] && stem[3] <= '9' && (is("com") || is("lpt"))
	}
	return false
}
