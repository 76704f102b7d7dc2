//go:build !js

package examine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/usdreach/usdreach/internal/kind"
	"github.com/usdreach/usdreach/internal/kind/simready"
	"github.com/usdreach/usdreach/internal/rule"
	"github.com/usdreach/usdreach/internal/store"
	"github.com/usdreach/usdreach/internal/store/remote"
)

// maxRounds ends a chain of layers that each lead to one more.
const maxRounds = 100

var errNoListing = errors.New("a web server lists no folder, and there is no " + simready.DefinitionName + " in it; name a zip, a usdz or a layer")

// explorer finds the files of a package on a web server, so that all else can work on them as on any listing.
type explorer struct {
	*Run
	site  remote.Unlisted
	place Place
	asked map[string]bool
}

// explore finds the files that a package's manifests list, or else those that a layer or the given roots need.
func (r *Run) explore(ctx context.Context, site remote.Unlisted, place Place, name string) error {
	e := &explorer{r, site, place, map[string]bool{}}
	site.Reread(true)
	defer site.Reread(false)
	if name != "." && !kind.IsManifestName(name) {
		return e.follow(ctx, name)
	}
	if _, err := e.try(ctx, simready.DefinitionName, simready.BOMPath, simready.RootsPath); err != nil {
		return err
	}
	tree, err := store.Open(ctx, r.Pool, site, ".", store.Options{})
	if err != nil {
		return err
	}
	defer store.CloseReader(tree)
	switch hasDefinition := tree.File(simready.DefinitionName) != nil; {
	case hasDefinition && tree.File(simready.BOMPath) != nil:
		claims, faults := simready.Claims(tree, "")
		if i := slices.IndexFunc(faults, func(f rule.Finding) bool { return f.Rule.Has(rule.LeavesIncomplete) }); i >= 0 {
			return errors.New(faults[i].File + " " + faults[i].Message)
		}
		var names []string
		for _, claim := range claims {
			names = append(names, claim.Name)
		}
		_, err = e.try(ctx, names...)
		return err
	case hasDefinition:
		return errors.New("the server lists no folder, and gives no BOM to stand in; it may hide " + simready.MetadataFolder + ", as it starts with a dot")
	case len(r.Roots) > 0:
		if _, err := e.try(ctx, r.Roots...); err != nil {
			return err
		}
		return e.follow(ctx, r.Roots[0])
	}
	return errNoListing
}

// follow walks from a layer, asks for the names that the walk missed, and walks again until none of them is there.
func (e *explorer) follow(ctx context.Context, layer string) error {
	for range maxRounds {
		o, err := e.Open(ctx, Source{Place: e.place, Layer: layer})
		if err != nil {
			return err
		}
		var mu sync.Mutex
		missed := map[string]bool{}
		o.Tree.Watch(func(name string, below bool) {
			if !below && o.Tree.File(name) == nil && !o.Tree.HasFolder(name) {
				mu.Lock()
				defer mu.Unlock()
				missed[name] = true
			}
		})
		_, err = e.Walk(ctx, o, kind.PlainTerms())
		if store.CloseReader(o); err != nil {
			return err
		}
		var names []string
		for name := range missed {
			if names = append(names, Guesses(name)...); len(names) > MaxGuesses {
				break
			}
		}
		if found, err := e.try(ctx, names...); err != nil || !found {
			return err
		}
	}
	return fmt.Errorf("its layers lead more than %d deep", maxRounds)
}

// try asks for each name once, and reports whether any is there.
func (e *explorer) try(ctx context.Context, names ...string) (bool, error) {
	var fresh []string
	for _, name := range names {
		if name = store.Meant(name); !e.asked[name] {
			e.asked[name], fresh = true, append(fresh, name)
		}
	}
	if len(e.asked) > MaxGuesses {
		return false, ErrTooManyGuesses
	}
	slices.Sort(fresh)
	found, errs := make([]bool, len(fresh)), make([]error, len(fresh))
	err := e.Pool.Each(ctx, len(fresh), func(i int) { found[i], errs[i] = e.site.Try(fresh[i]) })
	return slices.Contains(found, true), cmp.Or(err, cmp.Or(errs...))
}
