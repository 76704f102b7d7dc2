package opens

import (
	"fmt"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/internal/format"
	"github.com/usdreach/usdreach/internal/resolve"
	"github.com/usdreach/usdreach/internal/rule"
)

const udim = "<UDIM>"

// tokenIn returns the token by which a layer's path names a tile, or "". Of several it prefers one that OpenUSD
// does not know.
func tokenIn(edge *resolve.Edge) (token string) {
	for rest := edge.Ref.Path; ; {
		start := strings.IndexByte(rest, '<')
		length := strings.IndexByte(rest[max(start, 0):], '>') + 1
		if start < 0 || length == 0 {
			return token
		}
		found := rest[start : start+length]
		isTile := strings.EqualFold(found, udim) || strings.HasPrefix(strings.ToLower(found), "<uvtile")
		if isTile && !strings.Contains(edge.To.Path, found) && (token == "" || token == udim) {
			token = found
		}
		rest = rest[start+1:]
	}
}

// judgeEdges reports the paths that name a file, but not one that OpenUSD can load by them.
func (p *Package) judgeEdges() (findings []rule.Finding) {
	reported := map[*asset.Ref]bool{}
	for i := range p.Walk.Edges {
		edge := &p.Walk.Edges[i]
		if edge.Maybe || edge.Ref.Kind != asset.Asset && !isArc(edge.Ref.Kind) {
			continue
		}
		if f, found := judgeEdge(edge); found && !reported[edge.Ref] {
			reported[edge.Ref], findings = true, append(findings, f)
			if f.Fix.Path != "" {
				p.Mendable = append(p.Mendable, Mendable{edge.From, edge.Ref, f.Fix})
			}
		}
	}
	return findings
}

func judgeEdge(edge *resolve.Edge) (rule.Finding, bool) {
	ref, token := edge.Ref, tokenIn(edge)
	switch {
	case isArc(ref.Kind) && token != "":
		return At(rule.ArcInvalid, edge.From, ref, fmt.Sprintf("the %s %s loads nothing: %s counts only in the path of a texture", ref.Kind, ref.Path, token),
			"Name each layer in a "+string(ref.Kind)+" of its own."), true
	case isArc(ref.Kind) && format.IsPicture(edge.To.Name):
		return At(rule.ArcInvalid, edge.From, ref, fmt.Sprintf("the %s %s loads nothing: it is a picture, not a layer", ref.Kind, ref.Path),
			"Name a USD file here. A texture belongs in an attribute, as in asset inputs:file = @"+ref.Path+"@."), true
	case token == "", token == udim:
		return rule.Finding{}, false
	}
	f := At(rule.PathToken, edge.From, ref, fmt.Sprintf("%s has the token %s, which OpenUSD does not know", ref.Path, token),
		"Only some renderers will find the tiles. Number them from 1001, and write "+udim+".")
	if strings.EqualFold(token, udim) {
		f.Hint = "Only some renderers will find the tiles. Write " + udim + ", in capitals."
		if !strings.HasPrefix(ref.Path, "`") {
			f.Fix = rule.Fix{Path: strings.ReplaceAll(ref.Path, token, udim), Sure: true}
		}
	}
	return f, true
}
