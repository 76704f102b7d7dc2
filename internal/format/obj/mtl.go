package obj

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/usdreach/usdreach/asset"
)

// ReadMTL returns one Ref for each texture statement, with a Site such as "Oak.map_Kd".
// Its errors are as those of ReadOBJ.
func ReadMTL(r io.Reader) (*File, error) {
	file := &File{}
	sitePrefix := ""
	return file, file.eachStatement(r, isMaterialKeyword, func(s statement) error {
		if strings.EqualFold(s.keyword, "newmtl") {
			sitePrefix = s.remainder() + "."
			return nil
		}
		skipOptions(&s)
		return file.add(asset.MTLTexture, sitePrefix+s.keyword, s, unquote(cutLateOptions(s.remainder())))
	})
}

// isMaterialKeyword takes every map_ keyword, as exporters add their own. map_aat is a switch, not a texture.
func isMaterialKeyword(word []byte) bool {
	if len(word) > len("map_") && isWord(word[:len("map_")], "map_") {
		return !isWord(word, "map_aat")
	}
	return slices.ContainsFunc([]string{"newmtl", "bump", "disp", "decal", "refl", "norm"}, func(keyword string) bool {
		return isWord(word, keyword)
	})
}

// skipOptions stops at the file's name, which may itself start with a hyphen or be a number.
func skipOptions(s *statement) {
	for {
		numbers := 0
		switch strings.ToLower(s.word()) {
		case "-blendu", "-blendv", "-clamp", "-cc", "-type", "-texres", "-imfchan", "-colorspace":
			s.skipWord()
		case "-bm", "-boost":
			numbers = 1
		case "-mm":
			numbers = 2
		case "-o", "-s", "-t":
			numbers = 3
		default:
			return
		}
		for s.skipWord(); numbers > 0 && isNumber(s.word()); numbers-- {
			s.skipWord()
		}
	}
}

// cutLateOptions removes options that follow the name, as in "bump a.png -bm 0.2", which some exporters write.
func cutLateOptions(text string) string {
	for s := (statement{text: text}); s.cursor < len(text); {
		endsName := hasExtension(s.word())
		s.skipWord()
		if end := s.cursor; endsName {
			if skipOptions(&s); s.cursor == len(text) {
				return strings.TrimRight(text[:end], spaces)
			}
		}
	}
	return text
}

// isNumber also takes a decimal comma, which exporters write in some locales.
func isNumber(word string) bool {
	_, err := strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64)
	return err == nil
}

func unquote(name string) string {
	if len(name) >= 2 && name[0] == '"' && name[len(name)-1] == '"' {
		return name[1 : len(name)-1]
	}
	return name
}
