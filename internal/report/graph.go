package report

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// drawing numbers the nodes, so that a file's name is only ever a label.
type drawing struct {
	nodes []drawnNode
	edges []drawnEdge
}

type drawnNode struct {
	label string
	// class is a status, or "missing".
	class string
}

type drawnEdge struct {
	from, to int
	label    string
	dashed   bool
}

func draw(d *reach.Dependencies) (g drawing) {
	type key struct {
		path    string
		missing bool
	}
	ids := map[key]int{}
	id := func(k key, class string) int {
		if _, seen := ids[k]; !seen {
			ids[k], g.nodes = len(g.nodes), append(g.nodes, drawnNode{words.Printable(k.path), class})
		}
		return ids[k]
	}
	for _, file := range d.Files {
		id(key{path: file.Path}, string(file.Status))
	}
	for _, edge := range d.Edges {
		g.edges = append(g.edges, drawnEdge{
			id(key{path: edge.From}, "missing"), id(key{edge.To, edge.Missing}, "missing"), string(edge.Kind), edge.Maybe || edge.Missing,
		})
	}
	return g
}

// Dot prints the graph for Graphviz.
func (p *Printer) Dot(d *reach.Dependencies) {
	// Graphviz reads backslash escapes and HTML entities in a label, and refuses one of 16 KiB.
	const longestLabel = 1000
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace
	looks := map[string]string{"root": ", penwidth=3", "reachable": "", "missing": `, color=red, fontcolor=red, style=dashed, xlabel="missing"`}
	g := draw(d)
	p.Linef("digraph dependencies {")
	p.Linef("  rankdir=LR;")
	p.Linef("  node [shape=box];")
	for i, node := range g.nodes {
		look, ok := looks[node.class]
		if !ok {
			look = ", style=dashed"
		}
		p.Linef(`  n%d [label="%s"%s];`, i, escape(fmt.Sprintf("%.*s", longestLabel, node.label)), look)
	}
	for _, edge := range g.edges {
		p.Linef(`  n%d -> n%d [label="%s"%s];`, edge.from, edge.to, edge.label, map[bool]string{true: ", style=dashed"}[edge.dashed])
	}
	p.Linef("}")
}

// Mermaid prints the graph as a Mermaid flowchart.
func (p *Printer) Mermaid(d *reach.Dependencies) {
	g := draw(d)
	p.Linef("flowchart LR")
	for i, node := range g.nodes {
		p.Linef(`  n%d["%s"]:::%s`, i, mermaidText(node.label), node.class+"File")
	}
	for _, edge := range g.edges {
		p.Linef("  n%d %s|%s| n%d", edge.from, map[bool]string{false: "-->", true: "-.->"}[edge.dashed], edge.label, edge.to)
	}
	p.Linef("  classDef rootFile stroke-width:3px")
	p.Linef("  classDef unknownFile,companionFile stroke-dasharray:4")
	p.Linef("  classDef missingFile stroke:#c00,color:#c00,stroke-dasharray:4")
}

// mermaidText spells as an entity whatever Mermaid, HTML or Markdown could take for markup.
func mermaidText(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("/._- ", r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "#%d;", r)
		}
	}
	return out.String()
}
