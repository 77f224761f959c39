#!/usr/bin/env bash
# Builds the release archives and their checksums.
#
#   scripts/release.sh [VERSION [FOLDER]]
#
# VERSION defaults to git's description of the checkout, and FOLDER to dist.
# TARGETS, if set, replaces the list of systems. Needs Go, tar and zip.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
version=${1:-$(git -C "$root" describe --tags --always --dirty)}
folder=${2:-$root/dist}
targets=${TARGETS:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64}

if [[ $targets == *windows* ]] && ! command -v zip >/dev/null; then
	echo 'The archives for Windows need zip; install it, or leave Windows out of TARGETS.' >&2
	exit 1
fi
mkdir -p "$folder"
folder=$(cd "$folder" && pwd)
staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT

archives=()
for target in $targets; do
	os=${target%/*} arch=${target#*/}
	name=strata-$version-$os-$arch
	mkdir "$staging/$name"
	CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -C "$root" -trimpath \
		-ldflags "-s -w -X main.version=$version" -o "$staging/$name/" ./cmd/strata
	cp -R "$root/README.md" "$root/LICENSE" "$root/docs" "$staging/$name"
	if [[ $os == windows ]]; then
		archive=$name.zip
		rm -f "$folder/$archive"
		(cd "$staging" && zip -qr "$folder/$archive" "$name")
	else
		archive=$name.tar.gz
		tar -czf "$folder/$archive" -C "$staging" "$name"
	fi
	archives+=("$archive")
	echo "$folder/$archive"
done

cd "$folder"
if command -v sha256sum >/dev/null; then sha256sum "${archives[@]}"; else shasum -a 256 "${archives[@]}"; fi >SHA256SUMS
