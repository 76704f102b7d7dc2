package usdc

import (
	"bytes"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format/usdlayer"
)

// searchSourceText searches an unregistered value, which OpenUSD keeps much as a text layer spells it:
//
//	[@./a.png@, "a string", (1, 2)]
func (c *crate) searchSourceText(text []byte) {
	for c.spend(int64(len(text))); c.err == nil; {
		start := bytes.IndexAny(text, `@"'`)
		if start < 0 {
			return
		}
		var inside []byte
		if text[start] == '@' {
			inside, text = cutAssetPath(text[start+1:])
			c.depend(asset.Asset, inside)
			continue
		}
		if inside, text = cutString(text[start:]); c.mention == nil || len(inside) == 0 {
			continue
		}
		if bytes.IndexByte(inside, '\\') >= 0 {
			inside = usdlayer.Unescape(nil, inside)
		}
		if len(inside) > 0 && c.mention(inside) {
			c.keepMentions(inside)
		}
	}
}

// cutAssetPath splits what follows an opening @ at the closing one. Here OpenUSD writes single delimiters even around
// a path that has an @ in it, so the closing one is the first that ends an item.
func cutAssetPath(text []byte) (path, rest []byte) {
	for end := 0; ; end++ {
		next := bytes.IndexByte(text[end:], '@')
		if next < 0 {
			return nil, nil
		}
		end += next
		if after := bytes.TrimLeft(text[end+1:], "])"); len(after) == 0 || bytes.HasPrefix(after, []byte(", ")) {
			return text[:end], after
		}
	}
}

// cutString splits text, which starts with a quote, after that string.
func cutString(text []byte) (inside, rest []byte) {
	quote := text[:1]
	if len(text) >= 3 && text[1] == text[0] && text[2] == text[0] {
		quote = text[:3]
	}
	for end := len(quote); end < len(text); end++ {
		if text[end] == '\\' {
			end++
		} else if bytes.HasPrefix(text[end:], quote) {
			return text[len(quote):end], text[end+len(quote):]
		}
	}
	return nil, nil
}
