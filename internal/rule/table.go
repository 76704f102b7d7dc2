package rule

const (
	specDefinition  = "PKG.DEF.001"
	specMetadata    = "PKG.META.001"
	specHash        = "PKG.HASH.001"
	specBOM         = "PKG.BOM.001"
	specConformance = "PKG.CONF.001"
	specRoots       = "PKG.CONF.002"
	specPaths       = "AA.001"
	specPortability = "Portability"
	specIncomplete  = "Incomplete"
	specLuma        = "Luma"
)

// The rules, in the order in which they are listed. Their ids are a promise to users: add, never rename or remove.
var (
	DefinitionMissing = define("definition-missing", specDefinition, Error, plain,
		"The package has no com.nvidia.simready.packaging.json at its top.",
		"Every tool finds a package by that file. In a catalogue, USD files that belong to no package get this as a warning.",
		"Run `usdreach seal`. To look at a folder that is not yet a package, run `usdreach audit`.")
	DefinitionNested = define("definition-nested", specDefinition, Error, plain,
		"A second package definition lies inside the package.",
		"A package has exactly one definition; tools that scan for packages would count the inner files twice.",
		"Move the inner package out, or remove its definition and its .metadata folder.")
	DefinitionInvalid = define("definition-invalid", specDefinition, Error, plain,
		"The definition is not JSON, repeats a key, lacks a required field or has one of the wrong type.",
		"Consumers need format_version, package_id and license, spelled in exactly that case.",
		"Correct the field that the finding names.")
	PackageIDInvalid = define("package-id-invalid", specDefinition, Error, plain,
		"The package_id is empty, longer than 255 characters, or holds white space, a control character or one of <>:\"/\\|?*.",
		"Ids become folder names and parts of URLs.",
		"Use reverse domain notation, such as com.acme.props.crate.1.")
	PackageIDDuplicate = define("package-id-duplicate", specDefinition, Error, plain,
		"Two packages in one run have the same id, in any letter case.",
		"An id must name exactly one package. The finding stands on each package after the first.",
		"Seal one of them under a new id, or remove the copy.")
	LicenseNotSPDX = define("license-not-spdx", specDefinition, Warning, plain,
		"The licence is not an SPDX identifier or expression.",
		"Catalogues filter by licence, and cannot read free text.",
		"Use an id from spdx.org/licenses, or LicenseRef-<name> for terms of your own.")
	DescriptionTooLong = define("description-too-long", specDefinition, Warning, plain,
		"The description is longer than 500 characters.",
		"Listings show it whole.",
		"Shorten it, and put the details in a metadata file.")
	PackageChanged = define("package-changed", specDefinition, Error, plain,
		"One id covers two different packages. Only `diff` and `seal` can see this.",
		"Caches and mirrors trust that an id never changes its content, licence or registered metadata.",
		"Seal the new release under a new id.")

	MetadataInvalid = define("metadata-invalid", specMetadata, Error, plain,
		"A metadata file is not a JSON object, repeats a key, or lacks a format_version such as \"1.0\".",
		"Any tool must be able to read any metadata file.",
		"Correct the file. If the package is published, do so under a new id.")
	MetadataName = define("metadata-name", specMetadata, Error, plain,
		"A file in .metadata is not named in reverse domain notation, ending in .json.",
		"Consumers find metadata by name, and plain names collide between publishers.",
		"Rename it, as in com.acme.physics.json, or move it out of .metadata.")
	MetadataMissing = define("metadata-missing", specMetadata, Error, ShowsChange,
		"A metadata file that the definition registers, or that an earlier release under this id had, is gone.",
		"Metadata is write-once. Copying tools often drop .metadata because its name starts with a dot.",
		"Restore the file, or seal under a new id.")
	MetadataModified = define("metadata-modified", specMetadata, Error, ShowsChange,
		"A metadata file differs from its hash in the definition, or from an earlier release under this id.",
		"Metadata is write-once, and the package hash covers it. Git's line-end conversion is a common cause.",
		"Restore the file, or seal under a new id.")
	Encoding = define("encoding", specMetadata, Error, plain,
		"A manifest, layer, material or file name is not plain UTF-8, or a layer is saved in another way that OpenUSD refuses.",
		"usdreach reads such a file so that the rest of its report is right, but consumers do not. Windows PowerShell writes UTF-16 or a byte-order mark by default.",
		"Save it as UTF-8 without a byte-order mark, with LF or CRLF line ends.")

	HashInvalid = define("hash-invalid", specHash, Error, plain,
		"A hash object lacks sha256, or a digest is not lower-case hexadecimal of the right length.",
		"Consumers compare digests as text.",
		"Run `usdreach seal`, which writes them.")
	ContentHashMismatch = define("content-hash-mismatch", specHash, Error, ShowsChange,
		"The content_hash is not that of the BOM's items or, without a BOM, of the files.",
		"The content is not what was sealed.",
		"Restore the content, or seal under a new id.")
	PackageHashMismatch = define("package-hash-mismatch", specHash, Error, ShowsChange,
		"The package_hash is not that of the id, licence, content hash and registered metadata.",
		"One of them was edited after sealing.",
		"Undo the edit, or seal under a new id.")
	HashAbsent = define("hash-absent", specHash, Warning, plain,
		"The definition lacks content_hash or package_hash, or BOM items lack their hash.",
		"Without them nobody can tell that a copy is intact.",
		"Run `usdreach seal`.")

	BOMAbsent = define("bom-absent", specBOM, Warning, plain,
		"The package has no bill of materials.",
		"That is allowed, but consumers cannot fetch or verify single files.",
		"Run `usdreach seal`.")
	BOMInvalid = define("bom-invalid", specBOM, Error, ShowsChange,
		"The BOM is not JSON, repeats a key, or lacks format_version, items, or an item's relative_path or whole-number size.",
		"A broken BOM cannot vouch for any file.",
		"Correct the field that the finding names, or seal again.")
	BOMUnregistered = define("bom-unregistered", specBOM, Error, ShowsChange,
		"The BOM is not listed in the definition's metadata array.",
		"The package hash then does not cover it, so it could be swapped unnoticed.",
		"Run `usdreach seal`.")
	BOMPath = define("bom-path", specBOM, Error, ShowsChange,
		"A relative_path has a backslash, a dot segment or the wrong case, leaves the package, or names a manifest.",
		"Paths are hashed as written and fetched as written, on every system.",
		"Write the content file's exact path from the package's top, with forward slashes.")
	BOMDuplicate = define("bom-duplicate", specBOM, Error, ShowsChange,
		"The BOM lists a path twice.",
		"Consumers cannot tell which item is true.",
		"Remove the repeat, or seal again.")
	BOMUnlistedFile = define("bom-unlisted-file", specBOM, Error, ShowsChange,
		"A content file is not in the BOM.",
		"Whoever fetches by the BOM never gets it, and no hash covers it.",
		"Remove the file, or seal under a new id.")
	BOMMissingFile = define("bom-missing-file", specBOM, Error, ShowsChange,
		"The BOM lists a file that is not in the package.",
		"The package is not whole.",
		"Restore the file, or seal under a new id.")
	BOMSizeMismatch = define("bom-size-mismatch", specBOM, Error, ShowsChange,
		"A file's size differs from the BOM's.",
		"The file changed after sealing. For text, Git's line-end conversion is a common cause.",
		"Restore the file, or seal under a new id.")
	BOMHashMismatch = define("bom-hash-mismatch", specBOM, Error, ShowsChange,
		"A file's digest differs from the BOM's.",
		"The file changed after sealing, or was damaged on the way.",
		"Restore the file, or seal under a new id.")

	ConformanceInvalid = define("conformance-invalid", specConformance, Error, plain,
		"A conformance file's name, fields or features break the schema, or its profile is not the one in its name.",
		"Catalogues read the profile from the name, and the results from the fields.",
		"Correct the field that the finding names, or run the validation again.")
	ConformanceStale = define("conformance-stale", specConformance, Error, plain,
		"A conformance file records a content_hash other than the package's.",
		"Its results are about other content.",
		"Validate this content and replace the file, or remove it.")

	RootsInvalid = define("roots-invalid", specRoots, Error, LosesRoot,
		"The roots file is not JSON, repeats a key, or lacks format_version or a non-empty list of entries.",
		"Validators open only the listed roots, so with none they would pass anything.",
		"Run `usdreach roots DIR --write --force`.")
	RootDuplicate = define("root-duplicate", specRoots, Error, plain,
		"The roots file lists a path twice.",
		"Each entry must be unique.",
		"Remove the repeat.")
	RootPath = define("root-path", specRoots, Error, LosesRoot,
		"A root has a backslash or the wrong case, leaves the package, or is not a USD file.",
		"Validators open each entry as written, on every system.",
		"Write the USD file's exact path from the package's top, with forward slashes.")
	RootMissing = define("root-missing", specRoots, Error, LosesRoot,
		"A root is not in the package.",
		"Nothing can be said of the files that it would have reached, so they are unknown.",
		"Restore the file or correct the entry.")
	UnreachableFile = define("unreachable-file", specRoots, Error, AboutSpareFile,
		"No root needs the file.",
		"Validators never look at it, and every consumer downloads it. It is a warning where the roots are discovered, and for a spare entry in a usdz.",
		"Remove it (`usdreach prune` copies the package without), reference it, or keep it with --keep.")
	MaybeReachable = define("maybe-reachable", specRoots, Warning, plain,
		"No root needs the file as things stand, but an expression, a clip template, a folder path or a file that usdreach cannot read could name it.",
		"Deleting it could break the asset under other settings, so `prune` keeps it.",
		"If it is wanted, keep it with --keep; if you know that it is not, remove it.")
	CompanionFile = define("companion-file", specRoots, Note, AboutSpareFile,
		"No root needs the file, but it is a thumbnail, sidecar, licence or the like, or you keep it with --keep.",
		"Other SimReady rules ask for such files, though the letter of this one forbids them.",
		"Nothing. Under --strict, only files kept with --keep are allowed.")
	KeepUnmatched = define("keep-unmatched", specRoots, Note, plain,
		"A pattern given with --keep matches no file.",
		"If it is mistyped, the files that it was to keep are called unreachable, and `prune` leaves them out. It is a warning on a working folder, but never an error.",
		"Write the file or folder as counted from the package's top.")
	SeveralRoots = define("several-roots", specRoots, Warning, plain,
		"More than one USD file is named by no other.",
		"A stale layer looks just like a root, and keeps its textures alive.",
		"Name the true roots with --root, or store them with `usdreach roots DIR --root REL --write`.")
	NoRoots = define("no-roots", specRoots, Warning, LosesRoot,
		"The package holds no USD file to start from.",
		"Nothing can be said of its files, so they are unknown.",
		"Check that this is the right folder.")

	MissingDependency = define("missing-dependency", specPaths, Error, BreaksPath,
		"A needed file names a file that is not in the package.",
		"The asset loads with that part missing, often without a word.",
		"Add the file, or correct or remove the path.")
	PathAbsolute = define("path-absolute", specPaths, Error, BreaksPath,
		"A path starts at a drive, a share or the top of a file system.",
		"It works only on the author's machine.",
		"Put the file in the package, and write a path that starts with ./ or ../.")
	PathEscapes = define("path-escapes", specPaths, Error, BreaksPath,
		"A path climbs out of the package, or out of its usdz.",
		"Consumers get only what is inside.",
		"Put the file inside. If the package is really a folder further up, name that folder and pass --root.")
	PathRemote = define("path-remote", specPaths, Error, BreaksPath,
		"A path is a URL.",
		"The asset then needs a server, which may be private or may change. usdreach never fetches it.",
		"Put the file in the package, and write a path that starts with ./ or ../.")
	PathBackslash = define("path-backslash", specPaths, Error, plain,
		"A path has backslashes.",
		"It works on Windows only.",
		"Write forward slashes, which work everywhere.")
	PathCase = define("path-case", specPaths, Error, plain,
		"A path differs from the file's name in letter case or Unicode form.",
		"It works on Windows or macOS, and breaks on Linux and in object stores.",
		"Write the name exactly as the file has it.")
	PathUnanchored = define("path-unanchored", specPaths, Warning, plain,
		"A path in a USD layer does not start with ./ or ../.",
		"OpenUSD searches for such a path, so the consumer's settings can decide which file is loaded.",
		"Start it with ./ or ../.")
	ExpressionUnresolved = define("expression-unresolved", specPaths, Error, BreaksPath,
		"A path in backticks has a syntax error, uses a variable that has no value, or gives something other than text.",
		"OpenUSD loads nothing for it.",
		"Correct it, or set the variable in expressionVariables on the root layer. --var sets one for this run only.")
	RuntimeModule = define("runtime-module", specPaths, Note, plain,
		"A path names a module that the renderer ships, such as OmniPBR.mdl.",
		"It need not be in the package, but only runtimes that have it will show the material.",
		"Nothing. Name further such modules with --runtime-module.")

	FormatMismatch = define("format-mismatch", specPortability, Error, plain,
		"A layer's content is not what its extension promises.",
		"OpenUSD refuses a crate named .usda, text named .usdc and a zip named .usd.",
		"Rename it and the paths to it. The extension .usd suits both text and crates.")
	Symlink = define("symlink", specPortability, Error, plain,
		"The package holds a symbolic link.",
		"No BOM can carry a link, and most archives and downloads lose it. One that stays inside is followed, with a warning; one that is absolute, dangles, loops or leaves is an error.",
		"Replace it with the file. For a Hugging Face cache, DVC or Bazel, pass --follow-symlinks.")
	NameCollision = define("name-collision", specPortability, Error, plain,
		"Two paths differ only in letter case or Unicode form.",
		"On Windows or macOS one overwrites the other.",
		"Rename or remove one.")
	ArchiveInvalid = define("archive-invalid", specPortability, Error, plain,
		"A usdz has a damaged directory, a compressed entry or a first entry that is no layer, or an archive has an entry that repeats or climbs out.",
		"OpenUSD and other readers refuse it, or read it differently. Entries that only miss the 64-byte alignment, and a zip spelled with backslashes, get a warning.",
		"Make a usdz with usdzip, and a package's zip with `usdreach seal --zip`.")
	NotInspected = define("not-inspected", specPortability, Warning, plain,
		"A needed file can name other files, in a format that usdreach does not read, such as FBX.",
		"Its own dependencies are not verified. Files whose names occur in its bytes are unknown.",
		"Convert it to USD, or check its dependencies in the tool that made it.")

	UnreadableFile = define("unreadable-file", specIncomplete, Error, LeavesIncomplete,
		"A needed file is malformed, cut off, of an unknown version, or cannot be opened.",
		"What it names is not known, so no file can be called unreachable.",
		"Mend it at the line or offset given, or export it again.")
	LFSPointer = define("lfs-pointer", specIncomplete, Error, LeavesIncomplete,
		"A file is a Git LFS pointer, not the file itself.",
		"OpenUSD drops such a layer without a word, and a published pointer is useless.",
		"Run `git lfs pull`. In CI, check out with LFS enabled.")
	LimitExceeded = define("limit-exceeded", specIncomplete, Error, LeavesIncomplete,
		"A file goes past one of usdreach's limits on size, nesting or expansion.",
		"The limits lie far above real use, and keep a damaged file from taking all time or memory.",
		"Check the file for damage, or split it.")

	LumaManifest = define("luma-manifest", specLuma, Error, plain,
		"package.json breaks the Luma schema, or the package does not fit the engine given with --engine.",
		"The registry and the editor refuse it.",
		"Correct the field at the JSON path given.")
	LumaStructure = define("luma-structure", specLuma, Error, plain,
		"There is no package.json at the top, everything is wrapped in an extra folder, or there is no Runtime folder.",
		"The package manager unpacks the archive as it is.",
		"Zip the folder's contents, not the folder, with package.json and Runtime at the top.")
	LumaArchive = define("luma-archive", specLuma, Error, plain,
		"The zip is not named <name>-<version>.zip, uses a method other than DEFLATE or stored, or has an entry that is damaged or climbs out.",
		"The registry finds the zip by name, and clients unpack only standard zips.",
		"Rename the zip, or make it again.")
	LumaPath = define("luma-path", specLuma, Error, plain,
		"A sample or postInstall path is absent or leaves the package.",
		"Importing the sample, or the installation, fails. usdreach never runs a script.",
		"Add the folder or script, or correct the path.")
	LumaChecksum = define("luma-checksum", specLuma, Error, plain,
		"The zip differs from the registry's shasum or size, or from --sha256.",
		"Clients refuse a download that does not match.",
		"Fetch the zip again, or publish the change as a new version.")
	LumaDependency = define("luma-dependency", specLuma, Error, plain,
		"No version in the registry fits a dependency, two demands conflict, or dependencies form a cycle.",
		"The package cannot be installed.",
		"Follow the chain in the finding, and loosen a constraint or publish the missing version.")
	LumaIndex = define("luma-index", specLuma, Error, plain,
		"A registry's index, manifests and zips disagree, or a listed zip is absent.",
		"Clients are offered a version that they cannot get.",
		"Add the zip, or correct the index or the manifest.")
	LumaBackslash = define("luma-backslash", specLuma, Warning, plain,
		"The zip spells its entries with backslashes, as Windows PowerShell's Compress-Archive does.",
		"Many tools on Linux and macOS then unpack one flat folder of oddly named files.",
		"Make the zip with a tool that writes forward slashes.")
)
