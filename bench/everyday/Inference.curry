-- Monad transformers: Hindley-Milner type inference in a stack of a reader, errors and a state.
module Inference where

import Control.Monad
import Data.List (nub, sum, union, (\\))

newtype Identity a = Identity { runIdentity :: a }

instance Functor Identity where
  fmap f (Identity a) = Identity (f a)
instance Applicative Identity where
  pure = Identity
  (<*>) = ap
instance Monad Identity where
  m >>= k = k (runIdentity m)

newtype StateT s m a = StateT { runStateT :: s -> m (a, s) }

instance Monad m => Functor (StateT s m) where
  fmap f m = m >>= return . f
instance Monad m => Applicative (StateT s m) where
  pure a = StateT $ \s -> return (a, s)
  (<*>) = ap
instance Monad m => Monad (StateT s m) where
  m >>= k = StateT $ \s -> runStateT m s >>= \(a, s') -> runStateT (k a) s'

newtype ExceptT e m a = ExceptT { runExceptT :: m (Either e a) }

instance Monad m => Functor (ExceptT e m) where
  fmap f m = m >>= return . f
instance Monad m => Applicative (ExceptT e m) where
  pure = ExceptT . return . Right
  (<*>) = ap
instance Monad m => Monad (ExceptT e m) where
  m >>= k = ExceptT $ runExceptT m >>= either (return . Left) (runExceptT . k)

newtype ReaderT r m a = ReaderT { runReaderT :: r -> m a }

instance Monad m => Functor (ReaderT r m) where
  fmap f m = m >>= return . f
instance Monad m => Applicative (ReaderT r m) where
  pure = ReaderT . const . return
  (<*>) = ap
instance Monad m => Monad (ReaderT r m) where
  m >>= k = ReaderT $ \r -> runReaderT m r >>= \a -> runReaderT (k a) r

data Expr = Var String | Lit Int | App Expr Expr | Lam String Expr | Let String Expr Expr
          | If Expr Expr Expr

data Type = TVar Int | TInt | TBool | TList Type | TFun Type Type
  deriving (Eq, Show)

data Scheme = Forall [Int] Type

type Env = [(String, Scheme)]

data Supply = Supply { counter :: Int, bindings :: [(Int, Type)] }

type Infer = ReaderT Env (ExceptT String (StateT Supply Identity))

liftState :: StateT Supply Identity a -> Infer a
liftState = ReaderT . const . ExceptT . fmap Right

gets :: (Supply -> a) -> Infer a
gets f = liftState (StateT $ \s -> return (f s, s))

modify :: (Supply -> Supply) -> Infer ()
modify f = liftState (StateT $ \s -> return ((), f s))

ask :: Infer Env
ask = ReaderT return

local :: (Env -> Env) -> Infer a -> Infer a
local f m = ReaderT (runReaderT m . f)

throwError :: String -> Infer a
throwError = ReaderT . const . ExceptT . return . Left

fresh :: Infer Type
fresh = do
  n <- gets counter
  modify (\s -> s { counter = n + 1 })
  return (TVar n)

resolve :: Type -> Infer Type
resolve t = case t of
  TVar n   -> gets (lookup n . bindings) >>= maybe (return t) resolve
  TList a  -> TList <$> resolve a
  TFun a b -> TFun <$> resolve a <*> resolve b
  _        -> return t

variables :: Type -> [Int]
variables t = case t of
  TVar n   -> [n]
  TList a  -> variables a
  TFun a b -> variables a ++ variables b
  _        -> []

unify :: Type -> Type -> Infer ()
unify left right = do
  a <- resolve left
  b <- resolve right
  case (a, b) of
    (TVar n, _)            -> bind n b
    (_, TVar n)            -> bind n a
    (TList x, TList y)     -> unify x y
    (TFun x y, TFun x' y') -> unify x x' >> unify y y'
    _ -> when (a /= b) $ throwError ("cannot match " ++ show a ++ " with " ++ show b)
 where
  bind n t | t == TVar n          = return ()
           | n `elem` variables t = throwError ("infinite type " ++ show t)
           | otherwise            = modify (\s -> s { bindings = (n, t) : bindings s })

instantiate :: Scheme -> Infer Type
instantiate (Forall names body) = do
  news <- mapM (const fresh) names
  let go t = case t of
        TVar n   -> maybe t id (lookup n (zip names news))
        TList a  -> TList (go a)
        TFun a b -> TFun (go a) (go b)
        _        -> t
  return (go body)

generalise :: Type -> Infer Scheme
generalise t = do
  env <- ask
  fixed <- foldM (\seen (_, Forall names body) -> union seen . open names <$> settled names body) [] env
  t' <- resolve t
  return (Forall (nub (variables t') \\ fixed) t')
 where
  open names body = nub (variables body) \\ names
  settled names body = if null names then resolve body else return body

infer :: Expr -> Infer Type
infer (Lit _) = return TInt
infer (Var x) = ask >>= maybe (throwError ("unbound " ++ x)) instantiate . lookup x
infer (Lam x body) = do
  a <- fresh
  TFun a <$> local ((x, Forall [] a) :) (infer body)
infer (App f x) = do
  function <- infer f
  argument <- infer x
  result <- fresh
  unify function (TFun argument result)
  return result
infer (Let x value body) = do
  scheme <- infer value >>= generalise
  local ((x, scheme) :) (infer body)
infer (If c yes no) = do
  infer c >>= unify TBool
  t <- infer yes
  infer no >>= unify t
  return t

builtins :: Env
builtins =
  [ ("add", Forall [] (TFun TInt (TFun TInt TInt))), ("zero", Forall [] (TFun TInt TBool))
  , ("nil", Forall [-1] (TList a)), ("cons", Forall [-1] (TFun a (TFun (TList a) (TList a))))
  , ("map", Forall [-1, -2] (TFun (TFun a b) (TFun (TList a) (TList b)))) ]
  where a = TVar (-1)
        b = TVar (-2)

typeOf :: Expr -> Either String Type
typeOf e = fst (runIdentity (runStateT (runExceptT (runReaderT checked builtins)) (Supply 0 [])))
  where checked = infer e >>= resolve

-- A program of some depth. The seed picks its forms, and one in a few is ill-typed.
program :: Int -> Int -> Expr
program depth seed
  | depth == 0 = if seed `mod` 97 == 0 then Var "nil" else Lit seed
  | otherwise  = case seed `mod` 4 of
      0 -> App (App (Var "add") (sub 1)) (sub 2)
      1 -> Let "twice" (Lam "f" (Lam "x" (App (Var "f") (App (Var "f") (Var "x")))))
               (App (App (Var "twice") (App (Var "add") (Lit 1))) (sub 3))
      2 -> If (App (Var "zero") (sub 4)) (sub 5) (Lit 0)
      _ -> App (Lam "xs" (sub 6))
               (App (App (Var "map") (Var "zero")) (App (App (Var "cons") (sub 7)) (Var "nil")))
  where sub k = program (depth - 1) ((seed * 1103 + k * 12347) `div` 7 `mod` 1000003)

main :: IO ()
main = print (length [() | Right _ <- results], sum [length e | Left e <- results])
  where results = map (typeOf . program 4) [1 .. 12000]
