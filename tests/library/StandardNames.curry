-- The names that each module of Curry's base library 3.4 exports. A class's methods stand in the
-- order of its dictionary's fields.
module StandardNames where

import qualified Prelude
  (Alternative(empty, (<|>), some, many), Applicative(pure, (<*>), (*>), (<*), liftA2), Bool(False,
   True), Bounded(minBound, maxBound), Char, DET, Data((===), aValue), Either(Left, Right),
   Enum(succ, pred, toEnum, fromEnum, enumFrom, enumFromThen, enumFromTo, enumFromThenTo), Eq((==),
   (/=)), FilePath, Float, Floating(pi, exp, log, sqrt, (**), logBase, sin, cos, tan, asin, acos,
   atan, sinh, cosh, tanh, asinh, acosh, atanh), Fractional((/), recip, fromFloat), Functor(fmap,
   (<$)), IO, IOError(IOError, UserError, FailError, NondetError), Int, Integral(div, mod, quot,
   rem, divMod, quotRem, toInt), Maybe(Nothing, Just), Monad((>>=), (>>), return), MonadFail(fail),
   Monoid(mempty, mappend, mconcat), Num((+), (-), (*), negate, abs, signum, fromInt), Ord(compare,
   (<), (>), (<=), (>=), min, max), Ordering(LT, EQ, GT), Read(readsPrec, readList), ReadS,
   Real(toFloat), RealFrac(properFraction, truncate, round, ceiling, floor), Show(show, showsPrec,
   showList), ShowS, String, Success, (!!), ($), ($!), ($!!), ($#), ($##), (&), (&&), (&>), (++),
   (.), (/==), (<$>), (=:<<=), (=:<=), (=:=), (=<<), (?), PEVAL, (^), all, and, any, anyOf, ap,
   appendFile, apply, asTypeOf, break, catch, chr, concat, concatMap, cond, const, constrEq, curry,
   doSolve, drop, dropWhile, either, elem, ensureNotFree, ensureSpine, eqString, error, even,
   failed, filter, flip, foldl, foldl1, foldr, foldr1, fromIntegral, fst, getChar, getLine,
   groundNormalForm, head, id, ifThenElse, ioError, isAlpha, isAlphaNum, isBinDigit, isDigit,
   isHexDigit, isLower, isOctDigit, isSpace, isUpper, iterate, length, lex, liftM2, lines, lookup,
   map, mapM, mapM_, maybe, normalForm, not, notElem, null, odd, or, ord, otherwise, print, putChar,
   putStr, putStrLn, read, readFile, readParen, reads, realToFrac, repeat, replicate, reverse, seq,
   sequence, sequence_, showChar, showParen, showString, showTuple, shows, snd, solve, span,
   splitAt, success, tail, take, takeWhile, uncurry, unknown, unlines, until, unwords, unzip,
   unzip3, userError, words, writeFile, zip, zip3, zipWith, zipWith3, (||))
import qualified Control.Applicative
  (Applicative(pure, (<*>), (*>), (<*), liftA2), liftA, liftA3, sequenceA, sequenceA_, when)
import qualified Control.Monad
  (Applicative(pure, (<*>), (*>), (<*), liftA2), Functor(fmap, (<$)), Monad((>>=), (>>), return),
   when, (<=<), (>=>), filterM, foldM, foldM_, forM, forM_, forever, join, liftM3, mapAndUnzipM,
   replicateM, replicateM_, unless, void, zipWithM, zipWithM_)
import qualified Control.Search.AllValues
  (getAllFailures, getAllValues, getOneValue)
import qualified Control.Search.SearchTree
  (SearchTree(Value, Fail, Or), Strategy, ValueSequence, addVS, allValuesBFS, allValuesDFS,
   allValuesDiag, allValuesIDS, allValuesIDSwith, allValuesWith, bfsStrategy, dfsStrategy,
   diagStrategy, emptyVS, failVS, getAllValuesWith, getSearchTree, idsStrategy, idsStrategyWith,
   isDefined, limitSearchTree, printAllValuesWith, printValuesWith, searchTreeSize, showSearchTree,
   someSearchTree, someValue, someValueWith, vsToList, (|++|))
import qualified Control.Search.SetFunctions
  (Values, choose, chooseValue, filterValues, foldValues, getSome, getSomeValue, isEmpty, mapValues,
   maxValue, maxValueBy, minValue, minValueBy, notEmpty, printValues, select, selectValue, set0,
   set1, set2, set3, set4, set5, set6, set7, sortValues, sortValuesBy, valueOf, values2list)
import qualified Control.Search.Unsafe
  (allValues, isFail, oneValue, rewriteAll, rewriteSome, someValue)
import qualified Curry.Compiler.Distribution
  (baseVersion, curryCompiler, curryCompilerMajorVersion, curryCompilerMinorVersion,
   curryCompilerRevisionVersion, curryRuntime, curryRuntimeMajorVersion, curryRuntimeMinorVersion,
   installDir)
import qualified Data.Char
  (digitToInt, intToDigit, isAscii, isAsciiLower, isAsciiUpper, isControl, isLatin1, toLower,
   toUpper, chr, isAlpha, isAlphaNum, isBinDigit, isDigit, isHexDigit, isLower, isOctDigit, isSpace,
   isUpper, ord)
import qualified Data.Either
  (Either(Left, Right), fromLeft, fromRight, isLeft, isRight, lefts, partitionEithers, rights,
   either)
import qualified Data.Function
  (fix, on)
import qualified Data.Functor.Compose
  (Compose(Compose, getCompose))
import qualified Data.Functor.Const
  (Const(Const, getConst))
import qualified Data.Functor.Identity
  (Identity(Identity, runIdentity))
import qualified Data.IORef
  (IORef, modifyIORef, newIORef, readIORef, writeIORef)
import qualified Data.List
  ((\\), cycle, delete, deleteBy, diagonal, elemIndex, elemIndices, find, findIndex, findIndices,
   group, groupBy, init, inits, insertBy, intercalate, intersect, intersectBy, intersperse,
   isInfixOf, isPrefixOf, isSuffixOf, last, mapAccumL, mapAccumR, maximum, maximumBy, minimum,
   minimumBy, nub, nubBy, partition, permutations, product, replace, scanl, scanl1, scanr, scanr1,
   sort, sortBy, split, splitOn, sum, tails, transpose, unfoldr, union, unionBy)
import qualified Data.Maybe
  (Maybe(Nothing, Just), catMaybes, fromJust, fromMaybe, isJust, isNothing, listToMaybe, mapMaybe,
   maybeToList, maybe)
import qualified Data.Monoid
  (All(All, getAll), Any(Any, getAny), First(First, getFirst), Last(Last, getLast), Product(Product,
   getProduct), Sum(Sum, getSum))
import qualified Debug.Trace
  (assert, assertIO, trace, traceIO, traceId, traceShow, traceShowId)
import qualified Numeric
  (readBin, readHex, readInt, readNat, readOct)
import qualified System.CPUTime
  (getCPUTime, getElapsedTime)
import qualified System.Console.GetOpt
  (ArgDescr(NoArg, ReqArg, OptArg), ArgOrder(RequireOrder, Permute, ReturnInOrder),
   OptDescr(Option), getOpt, getOpt', usageInfo)
import qualified System.Environment
  (getArgs, getEnv, getHostname, getProgName, isPosix, isWindows, setEnv, unsetEnv)
import qualified System.IO
  (Handle, IOMode(ReadMode, WriteMode, AppendMode), SeekMode(AbsoluteSeek, RelativeSeek,
   SeekFromEnd), getContents, hClose, hFlush, hGetChar, hGetContents, hGetLine, hIsEOF, hIsReadable,
   hIsTerminalDevice, hIsWritable, hPrint, hPutChar, hPutStr, hPutStrLn, hReady, hSeek,
   hWaitForInput, hWaitForInputs, isEOF, openFile, stderr, stdin, stdout, withFile)
import qualified System.IO.Unsafe
  (compareAnyTerm, identicalVar, isGround, isVar, readAnyUnqualifiedTerm, readsAnyUnqualifiedTerm,
   showAnyExpression, showAnyTerm, spawnConstraint, trace, unsafePerformIO)
import qualified Test.Prop
  (Prop, PropIO, (#), (#<), (#>), (-=-), (<=>), (<~), (<~>), (<~~>), (==>), always, classify,
   collect, collectAs, deterministic, eventually, failing, for, forAll, is, isAlways, isEventually,
   label, returns, sameReturns, solutionOf, successful, toError, toIOError, trivial, uniquely,
   valuesOf, (~>))
import qualified Text.Show
  (ShowS, showChar, showParen, showString, shows)
