package rule

const (
	specDefinition  = "PKG.DEF.001"
	specMetadata    = "PKG.META.001"
	specHash        = "PKG.HASH.001"
	specBOM         = "PKG.BOM.001"
	specConformance = "PKG.CONF.001"
	specRoots       = "PKG.CONF.002"
	specPaths       = "AA.001"
	specArcs        = "Arcs"
	specContent     = "Content"
	specPortability = "Portability"
	specIncomplete  = "Incomplete"
	specRemote      = "Remote"
	specLuma        = "Luma"
)

// The rules, in the order in which they are listed. Their ids are a promise to users: add, never rename or remove.
var (
	DefinitionMissing = define("definition-missing", specDefinition, Error, plain,
		"The package lacks its definition, the file com.nvidia.simready.packaging.json in its top folder.",
		"Every tool finds a package by that file. In a catalogue, USD files that belong to no package get this as a warning.",
		"Run `usdreach seal`. To look at a folder that is not yet a package, run `usdreach audit`.")
	DefinitionNested = define("definition-nested", specDefinition, Error, plain,
		"Another package's definition file lies in a folder of this one.",
		"A package has exactly one definition; tools that scan for packages would count the inner files twice.",
		"Move the inner package out, or remove its definition and its .metadata folder.")
	DefinitionInvalid = define("definition-invalid", specDefinition, Error, plain,
		"The package's definition file is not valid JSON, or one of its fields is absent, given twice or of the wrong type.",
		"Other tools need format_version, package_id and license, spelled in exactly that case.",
		"Correct the field that the finding names.")
	PackageIDInvalid = define("package-id-invalid", specDefinition, Error, plain,
		"The package_id is empty, longer than 255 characters, or holds white space, a control character or one of <>:\"/\\|?*.",
		"Ids become folder names and parts of URLs.",
		"Start with your web domain backwards, and end with a version, as in com.acme.props.crate.1.")
	PackageIDDuplicate = define("package-id-duplicate", specDefinition, Error, plain,
		"Two packages in one run have the same id, in any letter case.",
		"An id must name exactly one package. The finding stands on each package after the first.",
		"Seal one of them under a new id, or remove the copy.")
	LicenseNotSPDX = define("license-not-spdx", specDefinition, Warning, plain,
		"The licence is not given by its standard short name (SPDX), such as CC-BY-4.0 or MIT.",
		"Catalogues filter by licence, and cannot read free text.",
		"Use an id from spdx.org/licenses, or LicenseRef-<name> for terms of your own.")
	DescriptionTooLong = define("description-too-long", specDefinition, Warning, plain,
		"The description is longer than 500 characters.",
		"Listings show it whole.",
		"Shorten it, and put the details in a metadata file.")
	PackageChanged = define("package-changed", specDefinition, Error, plain,
		"Two different packages have the same id. Only `diff` and `seal` can see this.",
		"Whoever has downloaded an id never fetches it again, so its files, licence and metadata must not change.",
		"Seal the new release under a new id.")

	MetadataInvalid = define("metadata-invalid", specMetadata, Error, plain,
		"A file in .metadata is not a JSON object, gives a field twice, or lacks a format_version such as \"1.0\".",
		"Any tool must be able to read any metadata file.",
		"Correct the file. If the package is published, do so under a new id.")
	MetadataName = define("metadata-name", specMetadata, Error, plain,
		"A file in .metadata is not named like com.acme.physics.json: a web domain backwards, a topic, and .json.",
		"Tools find metadata by name, and two publishers could pick the same plain name.",
		"Rename it, as in com.acme.physics.json, or move it out of .metadata.")
	MetadataMissing = define("metadata-missing", specMetadata, Error, ShowsChange,
		"A metadata file is gone that the definition lists, or that an earlier release with this id had.",
		"Metadata may never be taken back once it is sealed. Copying tools often drop .metadata, because a folder whose name starts with a dot is hidden.",
		"Restore the file, or seal under a new id.")
	MetadataModified = define("metadata-modified", specMetadata, Error, ShowsChange,
		"A metadata file has changed since the package was sealed, or since an earlier release with this id.",
		"Metadata may never change once it is sealed. A common cause is Git, which converts line ends on Windows.",
		"Restore the file, or seal under a new id.")
	Encoding = define("encoding", specMetadata, Error, plain,
		"A text file or a file's name is saved in a form other than plain UTF-8, or a layer in another way that OpenUSD refuses.",
		"usdreach reads such a file so that the rest of its report is right, but other programs do not. Windows PowerShell and older Notepads save as UTF-16, or put an invisible byte-order mark first.",
		"Save it as UTF-8 without a byte-order mark, with LF or CRLF line ends.")

	HashInvalid = define("hash-invalid", specHash, Error, plain,
		"A hash (the fingerprint of a file's bytes) lacks sha256, or is not written as lower-case hexadecimal of the right length.",
		"Other tools compare hashes letter by letter.",
		"Run `usdreach seal`, which writes them.")
	ContentHashMismatch = define("content-hash-mismatch", specHash, Error, ShowsChange,
		"The fingerprint of all the package's files, content_hash, does not match its list of files (the BOM) or, without one, the files.",
		"The files are not those that were sealed.",
		"Restore the files, or seal under a new id.")
	PackageHashMismatch = define("package-hash-mismatch", specHash, Error, ShowsChange,
		"The fingerprint of the whole package, package_hash, does not match its id, licence, content hash and listed metadata.",
		"One of them was edited after sealing.",
		"Undo the edit, or seal under a new id.")
	HashAbsent = define("hash-absent", specHash, Warning, plain,
		"The package lacks some of its fingerprints: content_hash, package_hash, or the hash of a file in the BOM.",
		"Without them nobody can tell that a copy is intact.",
		"Run `usdreach seal`.")

	BOMAbsent = define("bom-absent", specBOM, Warning, plain,
		"The package has no bill of materials (BOM), the list of its files with their sizes and hashes.",
		"That is allowed, but nobody can download or verify single files.",
		"Run `usdreach seal`.")
	BOMInvalid = define("bom-invalid", specBOM, Error, ShowsChange,
		"The package's list of files (the BOM) is not valid JSON, gives a field twice, or lacks format_version, items, or an item's relative_path or whole-number size.",
		"A broken list cannot vouch for any file.",
		"Correct the field that the finding names, or seal again.")
	BOMUnregistered = define("bom-unregistered", specBOM, Error, ShowsChange,
		"The package has a list of its files (the BOM), but the definition's metadata does not mention it.",
		"The package hash then does not cover it, so it could be swapped unnoticed.",
		"Run `usdreach seal`.")
	BOMPath = define("bom-path", specBOM, Error, ShowsChange,
		"A path in the package's list of files (the BOM) has a backslash, a ./ or ../ or the wrong case, leaves the package, or names the definition or its metadata.",
		"Files are downloaded by those paths, letter for letter, on every system.",
		"Write the file's exact path from the package's top, with forward slashes.")
	BOMDuplicate = define("bom-duplicate", specBOM, Error, ShowsChange,
		"The package's list of files (the BOM) has the same path twice.",
		"Nobody can tell which of the two is true.",
		"Remove the repeat, or seal again.")
	BOMUnlistedFile = define("bom-unlisted-file", specBOM, Error, ShowsChange,
		"A file is in the package, but not in its list of files (the BOM). Most likely it was added after sealing.",
		"Whoever downloads by that list never gets it, and no hash covers it.",
		"Seal under a new id. If the file came in by mistake and nothing uses it, move it out.")
	BOMMissingFile = define("bom-missing-file", specBOM, Error, ShowsChange,
		"The package's list of files (the BOM) has a file that is not there.",
		"The package is not whole.",
		"Restore the file, or seal under a new id.")
	BOMSizeMismatch = define("bom-size-mismatch", specBOM, Error, ShowsChange,
		"A file's size is not the one in the package's list of files (the BOM).",
		"The file changed after sealing. For text, a common cause is Git, which converts line ends on Windows.",
		"Restore the file, or seal under a new id.")
	BOMHashMismatch = define("bom-hash-mismatch", specBOM, Error, ShowsChange,
		"A file's bytes do not match its fingerprint in the package's list of files (the BOM).",
		"The file changed after sealing, or was damaged on the way.",
		"Restore the file, or seal under a new id.")

	ConformanceInvalid = define("conformance-invalid", specConformance, Error, plain,
		"A conformance file, the record of a validator's results, has a wrong name or field, or its profile is not the one in its name.",
		"Catalogues read the profile from the name, and the results from the fields.",
		"Correct the field that the finding names, or run the validation again.")
	ConformanceStale = define("conformance-stale", specConformance, Error, plain,
		"A conformance file, the record of a validator's results, was made for other files than the package now has.",
		"Its results say nothing about this release.",
		"Validate this content and replace the file, or remove it.")

	RootsInvalid = define("roots-invalid", specRoots, Error, LosesRoot,
		"The list of roots, the USD files that people open, is not valid JSON, gives a field twice, or lacks format_version or any entry.",
		"Validators open only the listed roots, so with none they would pass anything.",
		"Run `usdreach roots DIR --write --force`.")
	RootDuplicate = define("root-duplicate", specRoots, Error, plain,
		"The list of roots, the USD files that people open, has the same path twice.",
		"Each entry must be unique.",
		"Remove the repeat.")
	RootPath = define("root-path", specRoots, Error, LosesRoot,
		"An entry in the list of roots has a backslash or the wrong case, leaves the package, or is not a USD file.",
		"Validators open each entry as written, on every system.",
		"Write the USD file's exact path from the package's top, with forward slashes.")
	RootMissing = define("root-missing", specRoots, Error, LosesRoot,
		"A root, one of the USD files that people open, is not in the package.",
		"Nothing can be said of the files that it would have reached, so they are unknown.",
		"Restore the file or correct the entry.")
	UnreachableFile = define("unreachable-file", specRoots, Error, AboutSpareFile,
		"No path leads to the file from any root, the USD files that people open.",
		"Validators never look at it, and everyone downloads it. Yet it may be wanted: if something that stays could mean the file, such as a broken path with its name, it carries a caution, and `prune` keeps it. The finding is a warning where `check` had to guess the roots, and for a spare entry in a usdz.",
		"If the file has a caution, leave it, and first settle what the caution says. Otherwise use it in the asset, ship it on purpose with --keep, or let `usdreach prune` make a copy without it.")
	MaybeReachable = define("maybe-reachable", specRoots, Warning, plain,
		"The asset does not load the file as it is set up now, but it might: through a variable, a clip template, a path to its folder, or a file that usdreach cannot read.",
		"Deleting it could break the asset under other settings, so `prune` keeps it.",
		"If it is wanted, keep it with --keep. Remove it only if you know that nothing uses it.")
	CompanionFile = define("companion-file", specRoots, Note, AboutSpareFile,
		"The asset does not load the file, but it belongs with it: a thumbnail, a licence or the like, or a file that you keep with --keep.",
		"Other SimReady rules ask for such files, though the letter of this one forbids them.",
		"Nothing. Under --strict, only files kept with --keep are allowed.")
	KeepUnmatched = define("keep-unmatched", specRoots, Note, plain,
		"A pattern given with --keep matches no file.",
		"If it is mistyped, the files that it was to keep are called unreachable, and `prune` leaves them out. It is a warning on a working folder, but never an error.",
		"Write the file or folder as counted from the package's top.")
	SeveralRoots = define("several-roots", specRoots, Warning, plain,
		"More than one USD file is used by no other, so it is not clear which of them people should open.",
		"An old version of a layer looks just like such a root, and keeps its textures in the package.",
		"Name the true roots with --root, or store them with `usdreach roots DIR --root REL --write`.")
	NoRoots = define("no-roots", specRoots, Warning, LosesRoot,
		"The package holds no USD file to start from.",
		"Nothing can be said of its files, so they are unknown.",
		"Check that this is the right folder.")

	MissingDependency = define("missing-dependency", specPaths, Error, BreaksPath,
		"The asset names a texture, layer or other file that is not in the package.",
		"The asset loads with that part missing, often without a word.",
		"Add the file, or correct or remove the path.")
	PathAbsolute = define("path-absolute", specPaths, Error, BreaksPath,
		"A path starts at a drive, a network share or the top of a disk, as C:/work/oak.png does.",
		"It works only on the author's machine.",
		"Put the file in the package, and write a path that starts with ./ or ../.")
	PathEscapes = define("path-escapes", specPaths, Error, BreaksPath,
		"A path leads out of the package's folder with ../, or out of its usdz.",
		"People who download the package get only what is inside.",
		"Put the file inside. If the package is really a folder further up, name that folder and pass --root.")
	PathRemote = define("path-remote", specPaths, Error, BreaksPath,
		"A path is a web or server address (a URL).",
		"The asset then needs a server, which may be private or may change. A check never downloads from it.",
		"Put the file in the package, and write a path that starts with ./ or ../.")
	PathBackslash = define("path-backslash", specPaths, Error, plain,
		"A path has backslashes (\\) between its folders.",
		"It works on Windows only.",
		"Write forward slashes, which work everywhere.")
	PathCase = define("path-case", specPaths, Error, plain,
		"A path differs from the file's name in capital letters, or in how its accents are stored (Unicode form).",
		"It works on Windows or macOS, and breaks on Linux and in cloud storage.",
		"Write the name exactly as the file has it.")
	PathUnanchored = define("path-unanchored", specPaths, Warning, plain,
		"A path in a USD layer does not start with ./ or ../.",
		"OpenUSD searches for such a file in several places, so on another machine it may load a different one.",
		"Start it with ./ or ../.")
	ExpressionUnresolved = define("expression-unresolved", specPaths, Error, BreaksPath,
		"A path that is built from variables, in backticks, has a mistake, uses a variable that has no value, or gives something other than text.",
		"OpenUSD loads nothing for it.",
		"Correct it, or set the variable in expressionVariables on the root layer. --var sets one for this run only.")
	RuntimeModule = define("runtime-module", specPaths, Note, plain,
		"A path names a material file that comes with the renderer, such as OmniPBR.mdl.",
		"It need not be in the package, but only renderers that have it will show the material.",
		"Nothing. Name further such modules with --runtime-module.")
	SimReadyPath = define("simready-path", specPaths, Error, OfGate,
		"With --profile simready: a path does not start with ./ or ../, leaves the root layer's folder, or is one that NVIDIA's validator cannot follow.",
		"NVIDIA's catalogue refuses the asset. Its validator allows a bare name only for an MDL file, and takes assetInfo's identifier for a path too.",
		"Start the path with ./ or ../, and keep all files in or below the root layer's folder.")

	ArcTargetMissing = define("arc-target-missing", specArcs, Error, plain,
		"A reference or payload finds its file, but no prim to load from it.",
		"The asset opens with that part empty. It is an error where the arc names no prim and the file has no usable defaultPrim, and a warning where it names a prim that does not exist, as Isaac Sim's URDF importer does for links without a mesh.",
		"Set defaultPrim in the file that is referenced, or name one of its prims after the path.")
	ArcCycle = define("arc-cycle", specArcs, Error, plain,
		"Sublayers, or prims through their references, payloads and classes, lead back to themselves.",
		"OpenUSD drops one arc of the circle, and which one depends on the file that is opened. Two files may name each other's prims, as long as no prim comes to contain itself.",
		"Remove one arc of the circle.")
	ArcInvalid = define("arc-invalid", specArcs, Error, plain,
		"A sublayer, reference or payload names something that cannot be a layer, such as a picture or a set of tiles.",
		"OpenUSD loads nothing for it.",
		"Name a USD file. A texture belongs in an attribute of type asset.")
	DefaultPrim = define("default-prim", specArcs, Note, plain,
		"A root has no defaultPrim, or one that names no prim.",
		"The file opens, but whoever drags it into a scene gets nothing unless they name a prim.",
		"Set defaultPrim to the asset's top prim.")
	ClipGap = define("clip-gap", specArcs, Warning, plain,
		"Some frames in the range of a clip template have no file.",
		"OpenUSD holds the clip before each gap, so the animation freezes there without a word.",
		"Add the missing frames, or set the template's range and stride to the frames that exist.")
	ClipInvalid = define("clip-invalid", specArcs, Warning, plain,
		"A set of value clips gives no values: a field that it needs is absent or out of range, or no clip has its prim.",
		"The prim stands still, though all its files are there.",
		"Correct the field that the finding names.")

	FileContent = define("file-content", specContent, Error, plain,
		"A needed file is empty, a saved web page, a pointer to the real file, or a PNG or JPEG that is cut off.",
		"The file has the right name, so nothing seems missing, but no program can load it.",
		"Fetch or export the file again.")
	ImageFormat = define("image-format", specContent, Warning, plain,
		"A picture is in another format than its name says, such as a JPEG named .png.",
		"Some programs look at the bytes and show it; others go by the name and show nothing.",
		"Save it in the format that its name says, or rename it and the paths to it.")

	FormatMismatch = define("format-mismatch", specPortability, Error, plain,
		"A USD file is not of the type that its extension says: text, binary (a crate) or usdz.",
		"OpenUSD refuses a binary file named .usda, text named .usdc and a usdz named .usd.",
		"Rename it and the paths to it. The extension .usd suits both text and binary files.")
	Symlink = define("symlink", specPortability, Error, plain,
		"The package holds a symbolic link: a shortcut that stands in for a file or folder.",
		"A package's list of files cannot record a link, and most archives and downloads lose it. One that stays inside is followed, with a warning; one that is absolute, leads nowhere, loops or leaves is an error.",
		"Replace it with the file. For a Hugging Face cache, DVC or Bazel, pass --follow-symlinks.")
	NameCollision = define("name-collision", specPortability, Error, plain,
		"Two files have the same name but for capital letters, or for how their accents are stored.",
		"On Windows or macOS one overwrites the other.",
		"Rename one, and the paths to it.")
	ArchiveInvalid = define("archive-invalid", specPortability, Error, plain,
		"A usdz is damaged, is compressed, does not start with a USD file or has a name that OpenUSD cannot look up; or an archive has an entry twice, or one that would unpack outside its folder.",
		"OpenUSD and other readers refuse it, or read it differently. Entries that only miss the 64-byte alignment, and a zip spelled with backslashes, get a warning.",
		"Make a usdz with usdzip, and a package's zip with `usdreach seal --zip`.")
	NotInspected = define("not-inspected", specPortability, Warning, plain,
		"The asset uses a file that can name textures of its own, in a format that usdreach does not read, such as FBX.",
		"Nobody has checked that what it needs is there. Files whose names occur in it are kept, with the status unknown. A root gets this too if its arcs are too tangled to follow to their prims.",
		"Convert it to USD, or check its textures in the program that made it.")
	PathToken = define("path-token", specPortability, Warning, plain,
		"A path names its tiles with a token that OpenUSD does not know, such as <udim> in lower case, or <UVTILE>.",
		"Some renderers find the tiles; the others show the asset without that texture.",
		"Write <UDIM>, in capitals, and number the tiles from 1001.")
	NameNotPortable = define("name-not-portable", specPortability, Warning, plain,
		"A file cannot be unpacked on every system: its name has one of <>:\"\\|?*, ends in a dot or space, is a device's such as aux or con, or is too long.",
		"Windows refuses or changes such a name, so the asset loses that file.",
		"Rename it, and the paths to it.")
	UsdzFileType = define("usdz-file-type", specPortability, Warning, plain,
		"A usdz needs a file of a type that the format does not list, such as a TGA or TIFF picture.",
		"OpenUSD opens it, but Apple's viewer and others load only the listed types.",
		"Use PNG, JPEG, EXR or AVIF for pictures, and M4A, MP3 or WAV for sound.")
	CrateDeprecated = define("crate-deprecated", specPortability, Note, plain,
		"A binary USD file (a crate) was written in a version older than 0.8.",
		"OpenUSD warns whenever it opens one, and says that a future release will not.",
		"Export it again with a current release.")

	// The rules of profiles have the gate's own code as their spec.
	SimReadyThumbnail = define("simready-thumbnail", "SR.002", Error, OfGate,
		"With --profile simready: a root has no thumbnail.",
		"NVIDIA's catalogue shows it in its listing, and refuses an asset without.",
		"Save one beside the root, as .thumbs/256x256/ and the root's whole file name with .png added.")
	SimReadyProvenance = define("simready-provenance", "SR.004", Error, OfGate,
		"With --profile simready: one of the eleven fields that describe the asset, such as author or mass, is absent, has a wrong value, or is given twice.",
		"NVIDIA's catalogue searches by them.",
		"Give each field once, in the root's customLayerData or in a JSON file with the root's name beside it.")
	UsdzExtension = define("usdz-extension", "FileExtensionValidator", Error, OfGate,
		"With --profile usdz: a file has an extension that a usdz may not hold, or has it in capitals.",
		"OpenUSD's validator refuses the usdz, even if nothing uses that file.",
		"Convert or rename the file, or leave it out.")
	UsdzAlignment = define("usdz-alignment", "UsdzPackageValidator", Error, OfGate,
		"With --profile usdz: a file in a usdz does not start at a multiple of 64 bytes, as when an ordinary zip tool made it.",
		"OpenUSD's validator refuses the usdz.",
		"Make it with `usdreach collect` or usdzip.")
	UsdzOutside = define("usdz-outside", "PackageEncapsulationValidator", Warning, OfGate,
		"With --profile usdz: a usdz uses a file that lies outside it.",
		"The usdz loses that file once it is sent alone.",
		"Pack the file too, as `usdreach collect` does.")
	UsdzUnresolved = define("usdz-unresolved", "MissingReferenceValidator", Error, OfGate,
		"With --profile usdz: a path is one that only a renderer can follow, such as OmniPBR.mdl or <udim> in lower case.",
		"OpenUSD's validator counts it as missing.",
		"Use UsdPreviewSurface materials, and <UDIM> with tiles from 1001 to 1100.")
	UsdzStageMetadata = define("usdz-stage-metadata", "StageMetadataChecker", Error, OfGate,
		"With --profile usdz: the root does not state its defaultPrim, upAxis or metersPerUnit.",
		"A viewer must then guess what to show, which way is up, and how large it is.",
		"State all three in the root layer's own metadata.")
	UsdzComposition = define("usdz-composition", "CompositionErrorTest", Error, OfGate,
		"With --profile usdz: a reference or payload in the selected variants names a prim that does not exist.",
		"OpenUSD's validator refuses any arc that does not compose.",
		"Name a prim that exists, or remove the arc.")

	UnreadableFile = define("unreadable-file", specIncomplete, Error, LeavesIncomplete,
		"A needed file is damaged, cut off or of an unknown version, or cannot be opened.",
		"What it names is not known, so no file can be called unreachable.",
		"Mend it at the line or offset given, or export it again.")
	LFSPointer = define("lfs-pointer", specIncomplete, Error, LeavesIncomplete,
		"A file is only a few lines of text that Git LFS leaves until the real file is downloaded.",
		"OpenUSD skips such a layer without a word, and the pointer is useless to anyone else.",
		"Run `git lfs pull`. In CI, check out with LFS enabled.")
	LimitExceeded = define("limit-exceeded", specIncomplete, Error, LeavesIncomplete,
		"A file is larger or more deeply nested than usdreach will read.",
		"The limits lie far above real use, and keep a damaged file from taking all time or memory.",
		"Check the file for damage, or split it.")
	NotVerified = define("not-verified", specRemote, Note, plain,
		"The result for a package on a server rests on less than all its bytes.",
		"Hashes were taken from the server's listing, a zip was read only in parts, or the server lists no folder, so that a file which nothing names cannot be seen.",
		"Nothing, if you trust the server. --read-all downloads and verifies all that can be seen.")

	LumaManifest = define("luma-manifest", specLuma, Error, plain,
		"The package.json of a Luma package has a wrong or missing field, or the package does not fit the engine given with --engine.",
		"The registry and the editor refuse it.",
		"Correct the field that the finding names.")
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
