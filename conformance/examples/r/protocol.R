# Speaks fibercheck's line protocol in base R. Copy this file as it is, and put your functions in adapter.R.

# `functions` is a list named as in the contract; `versions`, such as c(mylib = "1.2"), goes into the report.
serve <- local({
  json_text <- function(text) {
    vapply(enc2utf8(as.character(text)), USE.NAMES = FALSE, FUN.VALUE = "", function(one) {
      codes <- utf8ToInt(one)
      codes[is.na(codes) | codes > 0xFFFF] <- 0xFFFD
      plain <- codes >= 32 & codes < 127 & !codes %in% utf8ToInt("\"\\")
      letters <- ifelse(plain, intToUtf8(codes, multiple = TRUE), sprintf("\\u%04x", as.integer(codes)))
      paste0("\"", paste(letters, collapse = ""), "\"")
    })
  }

  json_array <- function(items) paste0("[", paste(items, collapse = ","), "]")

  json_value <- function(value) {
    value <- unlist(value, use.names = FALSE)
    if (is.null(value)) return("null")
    if (is.logical(value)) {
      items <- tolower(value)
    } else if (is.numeric(value)) {
      items <- sprintf("%.17g", as.double(value))  # every digit; R prints only 7
      items[value == Inf] <- "\"inf\""
      items[value == -Inf] <- "\"-inf\""
    } else {
      items <- json_text(value)
    }
    items[is.na(value)] <- "\"nan\""
    if (length(items) == 1) items else json_array(items)
  }

  # A request is one flat object of names and numbers, so a pattern for each field reads it.
  field <- function(line, name, pattern) {
    sub(paste0(".*\"", name, "\" *: *", pattern, ".*"), "\\1", line, perl = TRUE)
  }

  hello <- function(functions, versions) {
    versions <- c(R = as.character(getRversion()), vapply(as.list(versions), as.character, ""))
    pairs <- paste0(json_text(names(versions)), ":", json_text(versions), collapse = ",")
    sprintf("{\"functions\":%s,\"versions\":{%s}}", json_array(json_text(names(functions))), pairs)
  }

  answer <- function(line, functions) {
    id <- field(line, "id", "([0-9]+)")
    name <- field(line, "function", "\"([^\"]*)\"")
    arguments <- as.numeric(strsplit(field(line, "args", "\\[([^]]*)\\]"), ",", fixed = TRUE)[[1]])
    # Standard output carries the replies and nothing else, so print and cat go to standard error.
    sink(stderr())
    on.exit(sink())
    tryCatch(
      sprintf("{\"id\":%s,\"value\":%s}", id, json_value(do.call(functions[[name]], as.list(arguments)))),
      error = function(error) sprintf("{\"id\":%s,\"error\":%s}", id, json_text(conditionMessage(error)[1]))
    )
  }

  function(functions, versions = character()) {
    input <- file("stdin", open = "r")
    on.exit(close(input))
    while (length(line <- readLines(input, n = 1, warn = FALSE)) == 1) {
      if (!nzchar(line)) next
      is_hello <- field(line, "op", "\"([^\"]*)\"") == "hello"
      writeLines(if (is_hello) hello(functions, versions) else answer(line, functions))
      flush(stdout())
    }
  }
})
