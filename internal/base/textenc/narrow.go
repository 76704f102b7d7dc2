package textenc

import "github.com/usdreach/usdreach/asset"

// MarkLength returns the size of the byte-order mark of text in a form that spells ASCII in single bytes. A rewriter
// can edit such text in place; for the wide forms there is an error.
func MarkLength(form string) (int64, error) {
	switch form {
	case BOM:
		return 3, nil
	case UTF16, UTF32:
		return 0, &asset.Error{Message: "it is saved as " + form + "; save it as UTF-8 first"}
	}
	return 0, nil
}
