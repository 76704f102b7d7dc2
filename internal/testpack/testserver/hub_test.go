package testserver

import (
	"os"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/testpack"
)

const realClient = `
import hashlib, sys
from pathlib import Path
from huggingface_hub import HfApi, RepoFile, errors, snapshot_download

api, repo = HfApi(), dict(repo_id="acme/props", repo_type="dataset")
commit = api.repo_info(**repo, revision="refs/pr/4", expand=["sha"]).sha
top = Path(snapshot_download(**repo, revision=commit, local_dir=sys.argv[1]))
for entry in api.list_repo_tree(**repo, revision="refs/pr/4", path_in_repo="p/a b", recursive=True):
    if isinstance(entry, RepoFile):
        data = (top / entry.path).read_bytes()
        assert entry.size == len(data)
        assert entry.lfs.sha256 == hashlib.sha256(data).hexdigest() if entry.lfs else entry.blob_id == hashlib.sha1(b"blob %d\0%b" % (len(data), data)).hexdigest()
        print(ascii(entry.path), bool(entry.lfs))
print([type(entry).__name__ for entry in api.get_paths_info(**repo, revision=commit, paths=["p", "top", "none"])])
for error, wrong in [(errors.RevisionNotFoundError, dict(revision="none")), (errors.RepositoryNotFoundError, dict(token=False))]:
    try:
        api.repo_info(**repo, **wrong)
    except error:
        print(error.__name__)
`

// TestHubServesTheRealClient is what lets the mock stand for the hub.
func TestHubServesTheRealClient(t *testing.T) {
	files := testpack.Files{"top": "small", "p/a b/é#1.png": strings.Repeat("x", LargeFile), "p/a b/c/d+e.usda": "layer", "p/other": ""}
	hub := NewHub(t, testpack.Files{"old": ""})
	hub.Token, hub.PageSize = "hf_dummy", 2
	hub.Commit("refs/pr/4", files) // its lock also hands the fields to the server
	dir := t.TempDir()
	command := testpack.Python(t, "-c", realClient, dir)
	command.Env = append(os.Environ(), "HF_TOKEN="+hub.Token, "HF_HUB_DISABLE_XET=1", "HF_HUB_DISABLE_TELEMETRY=1", "HF_HUB_DISABLE_PROGRESS_BARS=1")
	output := testpack.Output(t, command, "huggingface_hub")
	want := `'p/a b/c/d+e.usda' False
'p/a b/\xe9#1.png' True
['RepoFolder', 'RepoFile']
RevisionNotFoundError
RepositoryNotFoundError
`
	if diff := gocmp.Diff(want, strings.ReplaceAll(string(output), "\r", "")); diff != "" {
		t.Error(diff)
	}
	for name, content := range files {
		if testpack.Read(t, dir, name) != content {
			t.Errorf("%s differs", name)
		}
	}
}
