# Fetches a ROM from a tool's Tcl script:
#
#   source fetch_rom.tcl
#   fetch_rom http://localhost:8080 rom.coe {preset mlt-b sampling midpoint iterations 1}
package require http

# Saves the file `name` of `design` in the current folder. An error leaves any old file alone.
proc fetch_rom {url name design} {
    set headers {}
    if {[info exists ::env(RSQRT_TOKEN)]} {
        lappend headers Authorization "Bearer $::env(RSQRT_TOKEN)"
    }
    set request [http::geturl "$url/v1/files/$name?[http::formatQuery {*}$design]" \
        -headers $headers -binary true -timeout 60000]
    lassign [list [http::status $request] [http::ncode $request] [http::data $request]] status code body
    http::cleanup $request
    if {$status ne "ok" || $code != 200} {
        error "cannot fetch $name ($status $code): $body"
    }
    set file [open $name wb]
    puts -nonewline $file $body
    close $file
}
