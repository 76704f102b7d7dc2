package audit

import (
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/usdreach/usdreach/internal/base/textenc"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/store"
)

// largestDocument bounds the documents whose links are read. A larger one is only searched for names.
const largestDocument = 4 << 20

// isDocument recognises a licence, notice or read-me, such as LICENSE-MIT or README_zh.md, but not license_plate.png.
func isDocument(name string) bool {
	upper, extension := strings.ToUpper(path.Base(name)), format.Extension(name)
	isText := isMarkup(name) || slices.Contains([]string{"pdf", "rtf", "doc", "docx", "odt"}, extension) || strings.Trim(extension, "0123456789") == ""
	if isText && strings.EqualFold(path.Base(path.Dir(name)), "LICENSES") {
		return true
	}
	return slices.ContainsFunc([]string{"LICENSE", "LICENCE", "COPYING", "NOTICE", "README"}, func(word string) bool {
		rest, starts := strings.CutPrefix(upper, word)
		// In COPYING.LESSER and LICENSE.MIT, what looks like an extension is none.
		isNamed := rest == path.Ext(rest) && format.Of(name) == format.Leaf && !format.NamesNothing(name) && !format.IsPicture(name)
		return starts && !IsLitter(name) && (isText || isNamed)
	})
}

func isMarkup(name string) bool {
	return slices.Contains([]string{"", "txt", "md", "markdown", "mdx", "rst", "adoc", "html", "htm"}, format.Extension(name))
}

// linkForms matches, each in a group, the target of a link or picture in Markdown, HTML, reStructuredText and AsciiDoc.
var linkForms = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?im)\]\(\s*<([^>\n]+)>` + `|\]\(\s*((?:[^()"\n]|\([^()\n]*\))+)` + `|^ {0,3}\[[^\]\n]+\]:\s*<?([^\s>]+)` +
		`|\b(?:src|href|srcset|poster)\s*=\s*(?:"([^"]+)"|'([^']+)'|([^\s"'>]+))` + `|\b(?:image|figure|include|link)::?\s*([^\s\[]+)`)
})

// linked returns the files that a document shows or links to.
func linked(document *store.File) (files []*store.File) {
	if !isMarkup(document.Name) {
		return nil
	}
	data, err := document.ReadAll(largestDocument)
	if err != nil {
		return nil // the search for names meets the same error, and keeps every file
	}
	text, _ := textenc.Decode(data)
	for _, groups := range linkForms().FindAllSubmatch(text, -1) {
		target := strings.TrimSpace(string(slices.Concat(groups[1:]...)))
		bare := target[:strings.IndexAny(target+"?", "?#")]
		decoded, _ := url.PathUnescape(bare)
		for _, name := range []string{target, bare, decoded} {
			if name = store.Meant(name); !strings.HasPrefix(name, "/") {
				name = path.Join(path.Dir(document.Name), name)
			}
			if m, found := document.Tree.Locate(strings.TrimPrefix(name, "/")); found && m.File != nil {
				files = append(files, m.File)
				break
			}
		}
	}
	return files
}
