// No npm package carries HiGHS's headers, so it comes from Python's packages, at a pinned version and hash.
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, sep } from "node:path";
import { cached } from "./cache.mjs";
import { run } from "./run.mjs";

/** The same release as the WebAssembly backend. */
export const HIGHS_VERSION = "1.15.1";

const WHEEL_HASHES = [
  "17f30d23ef37488467732b45f141146f7c287826a576b4514ae39a8cc4068b28", // Linux x64
  "d1a3c1742d6fae36a3a18e0c7500530e46de5faa1a42dee65677bf0ae80acda3", // Linux arm64
  "bfc6176c73b7653e2aa7d6890d50d862819ef55db801cc0296c12320fcf82500", // macOS x64
  "69dde421f36098b9aac4d2dc315350e4c21afb689ee16b51542b933eb099b318", // macOS arm64
  "03f230716dca09dc1cb36454887f6f24df3d4459f9a5668ca71bcb1d603106e7", // Windows x64
];
const SOURCE_HASH = "20ed2fbf1cb64bf3044ee6632364b7e2653d93e6901e2b19fd3d5df10702e8c5";
const PIPS = [["python3", "-m", "pip"], ["python", "-m", "pip"], ["pip3"], ["pip"]];

function findPip() {
  for (const [program, ...args] of PIPS) {
    try {
      run(program, [...args, "--version"]);
      return [program, args];
    } catch {
      continue;
    }
  }
  throw new Error("pip is not installed");
}

function download(name, hashes, kind, scratch) {
  const [program, args] = findPip();
  const requirements = join(scratch, "requirements.txt");
  const folder = join(scratch, "download");
  writeFileSync(
    requirements,
    `${name}==${HIGHS_VERSION} ${hashes.map((hash) => `--hash=sha256:${hash}`).join(" ")}`,
  );
  const options = [
    "--no-deps",
    "--require-hashes",
    "--retries",
    "1",
    kind,
    name,
    "-r",
    requirements,
    "-d",
    folder,
  ];
  // Nothing is installed into Python, so a rule that demands a virtual environment has nothing to protect.
  const env = { ...process.env, PIP_REQUIRE_VIRTUALENV: "false", PIP_REQUIRE_VENV: "false" };
  run(program, [...args, "download", ...options], { env });
  return join(folder, readdirSync(folder)[0]);
}

/** The folder of a prebuilt HiGHS, from the `highsbox` wheel. */
export function prebuiltHighs() {
  return cached(`highs-${HIGHS_VERSION}-wheel`, (prefix, scratch) => {
    run("cmake", ["-E", "tar", "xf", download("highsbox", WHEEL_HASHES, "--only-binary", scratch)], {
      cwd: scratch,
    });
    for (const name of readdirSync(scratch, { recursive: true })) {
      const wanted = /\/highs_dist\/(include\/highs\/.*\.h|(lib|bin)\/(lib)?highs\.[^/]+)$/.exec(
        name.replaceAll(sep, "/"),
      );
      if (wanted) cpSync(join(scratch, name), join(prefix, wanted[1]));
    }
  });
}

/** The folder of a HiGHS compiled here, from the `highspy` source release. */
export function compiledHighs() {
  return cached(`highs-${HIGHS_VERSION}-source`, (prefix, scratch) => {
    const archive = download("highspy", [SOURCE_HASH], "--no-binary", scratch);
    console.error("Compiling HiGHS, which takes a few minutes, once");
    const cmake = (...args) => run("cmake", args, { cwd: scratch });
    const settings = ["CMAKE_BUILD_TYPE=Release", `CMAKE_INSTALL_PREFIX=${prefix}`, "BUILD_SHARED_LIBS=ON"];
    const omitted = ["BUILD_CXX_EXE", "BUILD_EXAMPLES", "BUILD_TESTING", "BUILD_SHARED_EXTRAS_LIB", "ZLIB"];
    const defines = [...settings, ...omitted.map((part) => `${part}=OFF`)].map((setting) => `-D${setting}`);
    cmake("-E", "tar", "xf", archive);
    const source = join(scratch, `highspy-${HIGHS_VERSION}`);
    // The Python release leaves out two files that CMake asks for, though the library needs neither.
    mkdirSync(join(source, "app"), { recursive: true });
    for (const file of ["app/CMakeLists.txt", "highs.pc.in"])
      writeFileSync(join(source, file), "", { flag: "a" });
    cmake("-S", source, "-B", "build", ...defines);
    cmake("--build", "build", "--config", "Release", "--parallel", String(availableParallelism()));
    cmake("--install", "build", "--config", "Release");
  });
}
