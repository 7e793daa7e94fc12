# shellcheck shell=bash
# tsbuild itself says what may follow, so this script holds no list that could grow stale.
_tsbuild() {
  local paths row rest
  COMPREPLY=()
  {
    read -r paths
    while IFS= read -r row; do
      rest=${row%%$'\t'*}
      [[ -z $rest ]] || printf -v rest %q "$rest"
      COMPREPLY+=("$2$rest")
    done
  } < <("${1/#\~/$HOME}" complete "${COMP_LINE:0:COMP_POINT}" 2>/dev/null)
  case $paths in
    files) compopt -o default ;;
    folders) compopt -o dirnames ;;
  esac
}
complete -F _tsbuild tsbuild
