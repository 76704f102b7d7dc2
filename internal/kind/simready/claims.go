package simready

import (
	"path"

	"github.com/usdreach/usdreach/internal/kind/manifest"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/digest"
)

// Claim is what a package's manifests say of one of its files.
type Claim struct {
	// Name counts from the top of the tree. It is as written, and so may lie outside the package.
	Name string
	// Size is -1 where none is given, and SHA256 is raw or "".
	Size   int64
	SHA256 string
	// IsMetadata is set where the definition makes the claim, and not the BOM.
	IsMetadata, Escapes bool
}

// Claims returns what the definition and the BOM of the package in a folder list, without a look at those files.
// The findings say why a manifest could not be parsed.
func Claims(tree *store.Tree, folder string) (claims []Claim, faults []rule.Finding) {
	read := func(name string) *manifest.Manifest {
		file := tree.File(path.Join(folder, name))
		if file == nil {
			return nil
		}
		m := manifest.Read(file, file.Path, ruleFor(name))
		if m.Root == nil {
			faults = append(faults, m.Findings...)
			return nil
		}
		return m
	}
	add := func(c Claim) {
		if name, _ := cleanPath(c.Name); name == "" {
			c.Escapes = true
		} else {
			c.Name = path.Join(folder, name)
		}
		claims = append(claims, c)
	}
	if m := read(DefinitionName); m != nil {
		for _, entry := range JudgeDefinition(m).Registered {
			add(Claim{Name: MetadataFolder + "/" + entry.Name, Size: -1, SHA256: entry.Sums[digest.SHA256], IsMetadata: true})
		}
	}
	if m := read(BOMPath); m != nil {
		for _, item := range m.Top().Member("items").Children() {
			size, sized := item.Member("size").Int()
			if !sized {
				size = -1
			}
			add(Claim{Name: item.Member("relative_path").Text(), Size: size, SHA256: readHash(item.Member("hash"))[digest.SHA256]})
		}
	}
	return claims, faults
}
