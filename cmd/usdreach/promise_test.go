package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/internal/testpack"
	"github.com/usdreach/usdreach/reach"
)

const released = "testdata/release-0.1.0"

var release = flag.String("release", "", "record the promises of the release that is checked out in this folder")

// keepPromises wants every line of a recorded file among those of today.
func keepPromises(t *testing.T, name string, today []string) {
	t.Helper()
	slices.Sort(today)
	if *release != "" {
		testpack.Write(t, testpack.Project(released), testpack.Files{name: strings.Join(today, "\n") + "\n"})
	}
	for line := range strings.Lines(readProject(t, released+"/"+name)) {
		if _, kept := slices.BinarySearch(today, strings.TrimSpace(line)); !kept {
			t.Errorf("gone or changed: %s", line)
		}
	}
}

func goCommand(t *testing.T, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", args...)
	if cmd.Dir, cmd.Stderr = *release, os.Stderr; *release == "" {
		cmd.Dir = testpack.Project("")
	}
	out, err := cmd.Output()
	testpack.Must(t, err)
	return string(out)
}

func TestPromisedGoAPI(t *testing.T) {
	public := []string{"./asset", "./reach", "./usda", "./usdc"}
	exports := map[string]string{}
	for line := range strings.Lines(goCommand(t, append([]string{"list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}, public...)...)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	var lines []string
	for _, folder := range public {
		p, err := packages.Import(module + folder[1:])
		testpack.Must(t, err)
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				lines = append(lines, describeObject(p.Name()+"."+name, object)...)
			}
		}
	}
	keepPromises(t, "go.txt", lines)
}

func describeObject(name string, object types.Object) []string {
	switch object := object.(type) {
	case *types.TypeName:
		return describeType(name, object.Type())
	case *types.Const:
		if basic := object.Type().Underlying().(*types.Basic); basic.Info()&types.IsString != 0 { // limits may be raised
			return []string{fmt.Sprint("const ", name, " ", spell(object.Type()), " = ", object.Val().ExactString())}
		}
		return []string{"const " + name + " " + spell(object.Type())}
	}
	return []string{name + " " + spell(object.Type())}
}

func describeType(name string, t types.Type) (lines []string) {
	if fields, ok := t.Underlying().(*types.Struct); ok {
		if lines = append(lines, "type "+name+" struct"); types.Comparable(t) {
			lines = append(lines, "type "+name+" is comparable")
		}
		for i := range fields.NumFields() {
			if field := fields.Field(i); field.Exported() {
				lines = append(lines, strings.TrimSpace(name+"."+field.Name()+" "+spell(field.Type())+" "+fields.Tag(i)))
			}
		}
	} else {
		lines = append(lines, "type "+name+" "+spell(t.Underlying()))
	}
	for receiver, of := range map[string]types.Type{name: t, "(*" + name + ")": types.NewPointer(t)} {
		for method := range types.NewMethodSet(of).Methods() {
			if method.Obj().Exported() {
				lines = append(lines, receiver+"."+method.Obj().Name()+" "+spell(method.Type()))
			}
		}
	}
	return lines
}

// spell leaves out the names of a function's parameters, which are no promise.
func spell(t types.Type) string {
	unnamed := func(tuple *types.Tuple) *types.Tuple {
		var vars []*types.Var
		for v := range tuple.Variables() {
			vars = append(vars, types.NewParam(token.NoPos, nil, "", v.Type()))
		}
		return types.NewTuple(vars...)
	}
	if f, ok := t.(*types.Signature); ok {
		t = types.NewSignatureType(nil, nil, nil, unnamed(f.Params()), unnamed(f.Results()), f.Variadic())
	}
	return types.TypeString(t, (*types.Package).Name)
}

func TestPromisedCommandsAndRules(t *testing.T) {
	usdreach := func(args ...string) string {
		if *release != "" {
			return goCommand(t, append([]string{"run", "./cmd/usdreach"}, args...)...)
		}
		var out strings.Builder
		run(t.Context(), args, &out, os.Stderr)
		return out.String()
	}
	var lines []string
	flagLine := regexp.MustCompile(`(?m)^  (-\w)?,? +(--[\w-]+)( \S)?(.*)`)
	for _, command := range regexp.MustCompile(`(?m)^  (\w+) `).FindAllStringSubmatch(usdreach("help"), -1) {
		for _, f := range flagLine.FindAllStringSubmatch(usdreach("help", command[1]), -1) {
			if lines = append(lines, command[1]+" "+f[2]+map[bool]string{true: " VALUE"}[f[3] != ""]); f[1] != "" {
				lines = append(lines, command[1]+" "+f[1]+" is "+f[2])
			}
			if _, formats, ok := strings.Cut(f[4], "FORMAT: "); ok {
				for format := range strings.SplitSeq(formats, ", ") {
					lines = append(lines, command[1]+" --format "+format)
				}
			}
		}
	}
	var explained struct{ Rules []reach.Rule }
	testpack.Must(t, json.Unmarshal([]byte(usdreach("explain", "--format", "json")), &explained))
	for _, rule := range explained.Rules {
		lines = append(lines, fmt.Sprint("rule ", rule.ID, " ", rule.Spec, " ", rule.Severity))
	}
	keepPromises(t, "commands.txt", lines)
}

// TestPromisedFiles runs today's commands on what the release wrote.
func TestPromisedFiles(t *testing.T) {
	files := testpack.Snapshot(t, testpack.Project(released))
	t.Chdir(testpack.Dir(t, files))
	for report, args := range map[string]string{"report.json": "check stool stool.zip", "report-no-config.json": "check stool --no-config"} {
		var out bytes.Buffer
		run(t.Context(), append(strings.Fields(args), "--format", "json"), &out, os.Stderr)
		var then, now any
		testpack.Must(t, json.Unmarshal([]byte(files[report]), &then))
		testpack.Must(t, json.Unmarshal(out.Bytes(), &now))
		if !holds(now, then) {
			t.Errorf("`usdreach %s` no longer says all of %s:\n%s", args, report, &out)
		}
		decoder := json.NewDecoder(strings.NewReader(files[report]))
		decoder.DisallowUnknownFields()
		testpack.Must(t, decoder.Decode(&reach.Report{}))
	}
	for _, args := range [][]string{{"seal", "stool"}, {"diff", "stool.zip", "stool"}, {"prune", "stool", "--to", filepath.Join(t.TempDir(), "out")}} {
		var out strings.Builder
		if code := run(t.Context(), args, &out, &out); code != 0 {
			t.Errorf("`usdreach %s` exits %d:\n%s", args, code, &out)
		}
	}
	if !reflect.DeepEqual(testpack.Snapshot(t, "."), files) {
		t.Error("sealing the release's package again changed it")
	}
}

// holds reports whether one JSON value says all that another does. Texts for people may be reworded.
func holds(now, then any) bool {
	switch then := then.(type) {
	case map[string]any:
		object, _ := now.(map[string]any)
		for key, value := range then {
			isProse := key == "message" || key == "hint" || key == "reason"
			if object[key] == nil || !isProse && !holds(object[key], value) {
				return false
			}
		}
		return true
	case []any:
		items, isList := now.([]any)
		return isList && !slices.ContainsFunc(then, func(old any) bool {
			return !slices.ContainsFunc(items, func(item any) bool { return holds(item, old) })
		})
	}
	return now == then
}
