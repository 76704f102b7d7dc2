package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
)

const module = "github.com/usdreach/usdreach"

// stage is a row of the table of folders in docs/architecture.md.
type stage struct {
	folders []string
	// system lists what the row may touch: the disk, the network.
	system string
}

func readStages(t *testing.T) (stages []stage) {
	_, table, _ := strings.Cut(readProject(t, "docs/architecture.md"), "|Folder|Job|Touches|\n|-|-|-|\n")
	table, _, _ = strings.Cut(table, "\n\n")
	for row := range strings.Lines(table) {
		cells := strings.Split(row, "|")
		stages = append(stages, stage{regexp.MustCompile(`[\w/]+`).FindAllString(cells[1], -1), cells[3]})
	}
	return stages
}

// stageOf returns the row that names a folder most closely, or -1.
func stageOf(stages []stage, folder string) int {
	for ; folder != "."; folder = path.Dir(folder) {
		if i := slices.IndexFunc(stages, func(s stage) bool { return slices.Contains(s.folders, folder) }); i >= 0 {
			return i
		}
	}
	return -1
}

// importsOf returns the imports of each Go file that is no test, for whichever system it is built.
func importsOf(t *testing.T) map[string][]string {
	imports := map[string][]string{}
	testpack.Must(t, fs.WalkDir(os.DirFS(testpack.Project("")), ".", func(name string, entry fs.DirEntry, err error) error {
		switch base := path.Base(name); {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (base[0] == '.' || base == "testdata" || base == "node_modules" || base == "testpack"):
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), testpack.Project(name), nil, parser.ImportsOnly)
		imports[name] = nil
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value) // it has just been parsed
			imports[name] = append(imports[name], imported)
		}
		return err
	}))
	return imports
}

func TestImportsFollowTheArchitecture(t *testing.T) {
	stages := readStages(t)
	touches := map[string]string{"os": "disk", "os/exec": "programs", "net": "network", "net/http": "network"}
	isUsed := make([]bool, len(stages))
	for name, imports := range importsOf(t) {
		own := stageOf(stages, path.Dir(name))
		if own < 0 {
			t.Errorf("docs/architecture.md has no row for %s", path.Dir(name))
			continue
		}
		isUsed[own] = true
		for _, imported := range imports {
			if folder, isOurs := strings.CutPrefix(imported, module+"/"); isOurs && (stageOf(stages, folder) > own || stageOf(stages, folder) < 0) {
				t.Errorf("%s imports %s, which does not stand above it in docs/architecture.md", name, folder)
			} else if !strings.Contains(stages[own].system, touches[imported]) {
				t.Errorf("%s imports %s, but docs/architecture.md does not let it touch the %s", name, imported, touches[imported])
			}
		}
	}
	if i := slices.Index(isUsed, false); i >= 0 {
		t.Errorf("docs/architecture.md names %s, which holds no Go code", stages[i].folders)
	}
}
