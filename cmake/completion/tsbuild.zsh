# tsbuild itself says what may follow, so this script holds no list that could grow stale.
_tsbuild() {
  local -a rows candidates
  local row word description
  rows=("${(@f)$("${(Q)words[1]/#\~/$HOME}" complete "${words[1,CURRENT-1]} $PREFIX" 2>/dev/null)}")
  for row in "${(@)rows[2,-1]}"; do
    word=${(Q)PREFIX}${row%%$'\t'*}
    description=${row#*$'\t'}
    candidates+=("${${word//\\/\\\\}//:/\\:}${description:+:$description}")
  done
  _describe tsbuild candidates && return
  compset -P '--*='
  case $rows[1] in
    files) _files ;;
    folders) _files -/ ;;
    *) return 1 ;;
  esac
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }
compdef _tsbuild tsbuild
