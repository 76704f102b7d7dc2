package content

import (
	"bytes"
	"path"
	"unicode/utf8"

	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
)

// standIn recognises what tools leave in a file's place.
func standIn(file *store.File, head []byte, promised kind) (rule.Finding, bool) {
	text := bytes.TrimLeft(bytes.TrimPrefix(head, []byte("\xef\xbb\xbf")), " \t\r\n")
	if file.Size < pointerBytes {
		if store.IsPointer(head) {
			return rule.Pointer(file.Path), true
		}
		if what, hint := pointerIn(text, file.Name, promised); what != "" {
			return wrong(file, "is "+what+", not the file itself", hint), true
		}
	}
	if promised >= data && isWebPage(text) {
		return wrong(file, "is a web page, not the file itself",
			"A download saved a server's error or sign-in page. Download the file again, from its direct link."), true
	}
	return rule.Finding{}, false
}

func pointerIn(text []byte, name string, promised kind) (what, hint string) {
	starts := func(prefix string) bool { return bytes.HasPrefix(text, []byte(prefix)) }
	holds := func(part string) bool { return bytes.Contains(text, []byte(part)) }
	line := bytes.TrimRight(text, "\r\n")
	oneLine := !bytes.ContainsAny(line, "\n\x00") && utf8.Valid(line)
	switch {
	case oneLine && (starts("/annex/objects/") || starts(".") && holds(".git/annex/objects/")):
		return "a git-annex pointer", "Run `git annex get`, then try again."
	case starts("# xet version"):
		return "a Xet pointer", "Check the repository out again with Xet installed."
	case starts("#$# git-fat "):
		return "a git-fat pointer", "Run `git fat pull`, then try again."
	case promised < data:
	case (starts("outs:") || holds("\nouts:")) && holds("md5: "):
		return "a DVC pointer", "Run `dvc pull`, then try again."
	case starts("XSym\n"), starts("!<symlink>"), oneLine && starts("../") && bytes.HasSuffix(line, []byte(path.Ext(name))):
		return "a symbolic link that was saved as text", "Git does that on Windows, and so do some file servers. Replace it with the file that it names."
	}
	return "", ""
}

// isWebPage also knows the XML in which an object store refuses a request.
func isWebPage(text []byte) bool {
	for _, preamble := range [...][2]string{{"<?xml", "?>"}, {"<!--", "-->"}} {
		if bytes.HasPrefix(text, []byte(preamble[0])) {
			_, text, _ = bytes.Cut(text, []byte(preamble[1]))
			text = bytes.TrimLeft(text, " \t\r\n")
		}
	}
	for _, start := range [...]string{"<!doctype html", "<html>", "<html ", "<head>", "<body>", "<Error><Code>"} {
		if len(text) >= len(start) && text[0] == '<' && bytes.EqualFold(text[:len(start)], []byte(start)) {
			return true
		}
	}
	return false
}
