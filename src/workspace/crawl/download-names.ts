/** What GitHub and GitLab add to the name of the folder in a ZIP download. */
const DOWNLOAD_SUFFIX = /-(master|main|develop|trunk|\w+-devel|v?\d+(\.\d+)+|[\da-f]{40})( ?\(\d+\))?$/;

/** The name that a folder had before it was downloaded as a ZIP file, if it seems to have been. */
export function nameBeforeDownload(name: string): string | undefined {
  return DOWNLOAD_SUFFIX.test(name) ? name.replace(DOWNLOAD_SUFFIX, "") : undefined;
}
