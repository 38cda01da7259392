# shellcheck shell=bash
# Bash completion for winppd(1).

_winppd_words() {
  mapfile -t COMPREPLY < <(compgen -W "$1" -- "${COMP_WORDS[COMP_CWORD]}")
}

_winppd_queues() {
  # Not through compgen, which would expand whatever a queue is called.
  local queue
  while read -r queue; do
    [[ $queue == "${COMP_WORDS[COMP_CWORD]}"* ]] && COMPREPLY+=("$queue")
  done < <(lpstat -e 2>/dev/null)
}

_winppd() {
  COMPREPLY=()
  local verb=${COMP_WORDS[1]} flags
  local reading='--queue --model --strict --include-dir --define --undefine'
  local aligning='--ignore --windows-defaults --like --keep-secrets --take --force --all --show-secrets'
  if ((COMP_CWORD == 1)); then
    _winppd_words 'models show get fix enable disable status setup parity preview align inspect diff verify
      --help --version'
    return
  fi
  case ${COMP_WORDS[COMP_CWORD - 1]} in
    -d | --queue) _winppd_queues; return ;;
    --fail-on) _winppd_words 'output job label never'; return ;;
    --ignore)
      _winppd_words 'cups-refuses include ifdef number-format duplicate-entry default-option invocation
        page-region paper-dimension landscape imageable-area output-order order-dependency language-level
        color-device patch jcl-dropped timeouts error-handler default-tray collate conflict standard-option
        unordered-feature ctrl-d section-order not-postscript nickname product display-name encoding feature-list
        jcl-syntax windows-misreads windows-omits windows-garbles tie-order queue-color pdf-order'
      return
      ;;
  esac
  case $verb in
    models) flags='--json --all' ;;
    show) flags="$reading --feature --option --all --json --jobs --show-secrets" ;;
    get) flags="$reading --feature --option --raw --json" ;;
    fix) flags='--all --undo --windows-defaults --accounts --pin --map --option --ignore --ppd --model
      --dry-run --wait --force --json' ;;
    enable) flags='--all --dry-run --wait --force --assume-installed' ;;
    disable) flags='--all --dry-run --wait --force' ;;
    status) flags='--all --strict --json' ;;
    setup) flags="$reading $aligning --ppd --device --option --accounts --pin --map --dry-run --assume-installed" ;;
    parity) flags="$reading --json --html --all --fail-on --ignore --baseline --jobs --junit --show-secrets" ;;
    preview) flags="$reading --option --copies --document --user --predict --all --json --html --show-secrets" ;;
    align) flags="$reading $aligning --output" ;;
    diff) flags="$reading --json --all --show-secrets" ;;
    inspect | verify) flags="$reading --ppd --json --show-secrets" ;;
  esac
  if [[ ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
    _winppd_words "$flags --help"
  elif [[ $verb == fix || $verb == enable || $verb == disable || $verb == status ]]; then
    _winppd_queues
  fi
}

complete -o default -F _winppd winppd
